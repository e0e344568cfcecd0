-- Who a shop's staff are, as Shopify said when it granted them an online token. The token itself is not kept.
-- By the shop's name, because the first person is identified before their shop has a store.
create table internal.shopify_staff (
  shopify_domain text not null,
  staff_id text not null,
  -- Null unless Shopify has verified it.
  email text check (email = lower(email)),
  account_owner boolean not null,
  expires_at timestamptz not null,
  name text,
  primary key (shopify_domain, staff_id)
);
alter table internal.shopify_staff enable row level security;
insert into internal.retention (table_name) values ('internal.shopify_staff');

-- The person as whom a staff member last got in. It outlasts a change of address, and a reinstall.
create table internal.matched_staff (
  store_id uuid not null references public.stores on delete cascade,
  staff_id text not null,
  person_id uuid not null references public.users on delete cascade,
  -- The address that Shopify gave at the time.
  email text not null,
  primary key (store_id, staff_id)
);
create index matched_staff_by_person on internal.matched_staff (person_id);
alter table internal.matched_staff enable row level security;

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

-- A new owner address may mean a new account owner, so those whom it contradicts are asked about again.
create function internal.doubt_account_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.shopify_staff
  where shopify_domain = new.shopify_domain and account_owner <> (email is not distinct from new.shop_email);
  return null;
end;
$$;
create trigger doubt_account_owner after update of shop_email on public.stores for each row
  when (old.shop_email <> new.shop_email) execute function internal.doubt_account_owner();

-- `p_staff` holds `shopify_domain` and `staff_id`.
create function internal.known_staff(p_staff jsonb) returns internal.shopify_staff
language sql stable set search_path = ''
return (
  select staff from internal.shopify_staff as staff
  where shopify_domain = p_staff ->> 'shopify_domain' and staff_id = p_staff ->> 'staff_id' and expires_at > now()
);

-- Staff are the person as whom they last got in, while that person has a role on the store. Otherwise they are whoever
-- has their address.
create function internal.match_staff(p_staff internal.shopify_staff, p_store_id uuid) returns uuid
language plpgsql set search_path = '' as $$
declare
  v_id uuid := (select person_id from internal.matched_staff where store_id = p_store_id and staff_id = p_staff.staff_id);
begin
  if exists (select from internal.store_roles(v_id, p_store_id) where status = 'active') then return v_id; end if;
  v_id := internal.person_at(p_staff.email);
  insert into internal.matched_staff
  select p_store_id, p_staff.staff_id, v_id, p_staff.email from internal.store_roles(v_id, p_store_id) where status = 'active'
  on conflict (store_id, staff_id) do update set person_id = excluded.person_id, email = excluded.email;
  return v_id;
end;
$$;

-- Whatever they came for, an account owner with a verified email takes their shop's store if it is free.
create function internal.identify_staff(p_staff jsonb) returns internal.caller
language plpgsql set search_path = '' as $$
declare
  v_staff internal.shopify_staff := internal.known_staff(p_staff);
  v_caller internal.caller;
  v_may_take boolean;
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
  -- Locked before the match, which would otherwise miss that another of their requests has just taken the store.
  perform from public.stores
  where id = v_caller.store_id and owner_id is null and v_staff.account_owner and v_staff.email is not null
  for no key update;
  v_may_take := found;
  v_caller.person_id := internal.match_staff(v_staff, v_caller.store_id);
  perform internal.refuse_if_banned(v_caller.person_id);

  if v_may_take and internal.take_free_store(v_caller.store_id, v_caller, 'account_owner') then
    v_caller.person_id := internal.match_staff(v_staff, v_caller.store_id);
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
      set email = excluded.email, account_owner = excluded.account_owner, expires_at = excluded.expires_at, name = excluded.name;
    if v_staff.account_owner then
      update internal.shopify_staff set account_owner = false
      where shopify_domain = v_staff.shopify_domain and staff_id <> v_staff.staff_id and account_owner;
      -- A shop can be sold by changing this one user's address.
      delete from internal.matched_staff
      where store_id = v_store.id and staff_id = v_staff.staff_id and email is distinct from v_staff.email;
    end if;
    perform internal.identify_staff(p_staff);
  end if;
  return exists (select from public.store_shopify_credentials where store_id = v_store.id and not needs_reconnect);
end;
$$;
