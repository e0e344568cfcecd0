-- The right of the browser that finished an install to take the unowned store.
create table internal.store_claims (
  token_hash text primary key,
  store_id uuid not null references public.stores on delete cascade,
  created_at timestamptz not null default now(),
  expires_at timestamptz not null default now() + interval '1 hour'
);
create index store_claims_by_store on internal.store_claims (store_id);
alter table internal.store_claims enable row level security;
insert into internal.retention (table_name) values ('internal.store_claims');

create function internal.end_claims() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.store_claims
  where store_id = new.id and (new.owner_id is not null or internal.is_ended(new, created_at));
  return null;
end;
$$;
create trigger end_claims after update of owner_id, last_uninstall_at on public.stores for each row
  execute function internal.end_claims();

-- Gives an unowned store to the caller, and says whether it was still unowned.
create function internal.take_unowned_store(p_store_id uuid, p_caller internal.caller, p_proof text) returns boolean
language plpgsql set search_path = '' as $$
begin
  perform from public.stores where id = p_store_id and owner_id is null for no key update;
  if not found then return false; end if;
  perform internal.set_owner(p_store_id, p_caller.email, p_caller.user_id);
  perform internal.log_activity(
    p_store_id, 'store.claimed', p_caller.kind, p_caller.name, jsonb_build_object('proof', p_proof)
  );
  return true;
end;
$$;

create function public.claim_store(p_caller jsonb, p_token_hash text, p_redeem boolean) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  select * into v_store from public.stores
  where id = (select store_id from internal.store_claims where token_hash = p_token_hash)
  for no key update;
  -- Read again behind the lock: an uninstall or another claim may have come first.
  if not exists (select from internal.store_claims where token_hash = p_token_hash and expires_at > now()) then
    perform internal.refuse('CLAIM_NOT_FOUND');
  end if;
  if p_redeem then
    perform internal.take_unowned_store(v_store.id, v_caller, 'install');
  end if;
  return internal.answer(
    v_caller, jsonb_build_object('domain', v_store.domain, 'shopify_domain', v_store.shopify_domain), v_store.domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
