-- The right of the browser that finished an install to take the store, while it is unowned or held.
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
  delete from internal.store_claims where store_id = new.id and internal.is_ended(new, created_at);
  return null;
end;
$$;
create trigger end_claims after update of last_uninstall_at on public.stores for each row
  execute function internal.end_claims();

create function public.claim_store(
  p_caller jsonb, p_token_hash text, p_redeem boolean, p_keep_team boolean default null, p_shown jsonb default '{}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_is_owner boolean;
  v_offer jsonb;
begin
  select * into v_store from public.stores
  where id = (select store_id from internal.store_claims where token_hash = p_token_hash)
  for no key update;
  -- Read again behind the lock: an uninstall or another claim may have come first.
  if not exists (select from internal.store_claims where token_hash = p_token_hash and expires_at > now()) then
    perform internal.refuse('CLAIM_NOT_FOUND');
  end if;
  v_is_owner := v_store.owner_id is not distinct from v_caller.person_id;
  -- Linking a new store has nothing at stake.
  select jsonb_build_object('take_over', offer) into v_offer
  from internal.describe_take_over(v_store.id, v_caller.person_id, v_caller.email) as offer
  where not p_redeem and (internal.is_held(v_store.id) or internal.has_team(v_store) or (offer -> 'license_expired')::boolean);

  return internal.answer(v_caller, case
    -- For its own owner, a claim only ends the hold.
    when p_redeem
      then internal.take_store(v_store.id, v_caller, 'install', case when not v_is_owner then p_keep_team end, p_shown)
    else jsonb_strip_nulls(jsonb_build_object(
      'domain', v_store.domain,
      'shopify_domain', v_store.shopify_domain,
      'held', internal.is_held(v_store.id),
      'needs_keep_team', nullif(not v_is_owner and internal.has_team(v_store), false)
    )) || coalesce(v_offer, '{}')
  end, v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
