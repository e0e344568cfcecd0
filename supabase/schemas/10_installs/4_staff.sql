-- Who a shop's staff are, as Shopify said when it granted them an online token. The token itself is not kept.
-- By the shop's name, because the first person is identified before their shop has a store.
create table internal.shopify_staff (
  shopify_domain text not null,
  staff_id text not null,
  -- Null unless Shopify has verified it.
  email text check (email = lower(email)),
  account_owner boolean not null,
  expires_at timestamptz not null,
  primary key (shopify_domain, staff_id)
);
alter table internal.shopify_staff enable row level security;
insert into internal.retention (table_name) values ('internal.shopify_staff');

create function internal.forget_staff() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.shopify_staff
  where shopify_domain in (select domain from public.store_domains where store_id = new.id);
  return null;
end;
$$;
create trigger forget_staff after update of last_uninstall_at on public.stores for each row
  when (new.uninstalled_at is not null) execute function internal.forget_staff();

-- `p_staff` holds `shopify_domain` and `staff_id`.
create function internal.known_staff(p_staff jsonb) returns internal.shopify_staff
language sql stable set search_path = ''
return (
  select staff from internal.shopify_staff as staff
  where shopify_domain = p_staff ->> 'shopify_domain' and staff_id = p_staff ->> 'staff_id' and expires_at > now()
);

-- Whatever they came for, an account owner with a verified email takes their shop's store if it is unowned.
create function internal.identify_staff(p_staff jsonb) returns internal.caller
language plpgsql set search_path = '' as $$
declare
  v_staff internal.shopify_staff := internal.known_staff(p_staff);
  v_caller internal.caller;
begin
  if v_staff.staff_id is null then return null; end if;
  v_caller.kind := 'staff';
  v_caller.rate_key := 'staff:' || v_staff.shopify_domain || ':' || v_staff.staff_id;
  v_caller.name := v_staff.email;
  v_caller.email := v_staff.email;
  -- Null would mean any store. A shop that has none yet gets an id that no store has.
  v_caller.store_id := coalesce(
    internal.find_shop(null, array[v_staff.shopify_domain]), '00000000-0000-0000-0000-000000000000'
  );

  if v_staff.account_owner and v_staff.email is not null then
    perform internal.take_unowned_store(v_caller.store_id, v_caller, 'account_owner');
  end if;
  return v_caller;
end;
$$;

-- Says whether the shop's store is connected. `p_asked_at` is from before Shopify was asked, so that an answer which
-- an uninstall has overtaken is dropped.
create function public.remember_staff(p_staff jsonb, p_asked_at timestamptz, p_seconds integer) returns boolean
language plpgsql security definer set search_path = '' as $$
declare
  v_staff internal.shopify_staff := jsonb_populate_record(null::internal.shopify_staff, p_staff);
  v_store public.stores := internal.lock_shop(null, array[v_staff.shopify_domain]);
begin
  if coalesce(internal.last_uninstall(v_store.shopify_shop_id, array[v_staff.shopify_domain]) < p_asked_at, true) then
    v_staff.expires_at := p_asked_at + make_interval(secs => p_seconds);
    insert into internal.shopify_staff select v_staff.*
    on conflict (shopify_domain, staff_id) do update
      set email = excluded.email, account_owner = excluded.account_owner, expires_at = excluded.expires_at;
    perform internal.identify_staff(p_staff);
  end if;
  return exists (select from public.store_shopify_credentials where store_id = v_store.id and not needs_reconnect);
end;
$$;
