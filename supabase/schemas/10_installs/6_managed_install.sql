-- The right to exchange an ID token for a shop's offline token. One request has it at a time, because each exchange
-- retires the refresh token of the one before.
create table internal.install_leases (
  shopify_domain text primary key,
  lease_id uuid not null default gen_random_uuid(),
  expires_at timestamptz not null
);
alter table internal.install_leases enable row level security;
insert into internal.retention values ('internal.install_leases', '1 hour');

-- A staff member's store and their place in it. Null if their shop has no store yet.
create function internal.describe_session(p_caller internal.caller) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  if p_caller.rate_key is null then perform internal.refuse('AUTHENTICATION_REQUIRED'); end if;
  return (
    select jsonb_build_object(
      'domain', store.domain,
      'shopify_domain', store.shopify_domain,
      'name', store.name,
      'is_owned', store.owner_id is not null,
      'email', p_caller.email,
      'role', member.role,
      'status', member.status,
      'held', internal.is_held(store.id),
      'credentials', internal.credentials_of(store.id),
      'is_owed_key', exists (select from internal.owed_first_keys where shopify_domain = store.shopify_domain)
    )
    from public.stores as store
    left join internal.store_roles(p_caller.person_id, store.id) as member on true
    where store.id = p_caller.store_id
  );
end;
$$;

create function public.get_session(p_caller jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_staff internal.shopify_staff := internal.known_staff(p_caller);
begin
  -- Someone with an account chooses their own name.
  update public.users set name = v_staff.name
  where id = internal.person_at(v_staff.email) and (name is null or auth_user_id is null) and v_staff.name <> coalesce(name, '')
    and id = (select person_id from internal.matched_staff where store_id = v_caller.store_id and staff_id = v_staff.staff_id);
  -- Only the functions of release v2 read `is_account_owner`.
  return internal.answer(v_caller, internal.describe_session(v_caller) || jsonb_build_object(
    'is_account_owner', v_staff.account_owner, 'take_over', internal.offer_take_over(v_caller, v_staff)
  ));
end;
$$;

-- Answers with `session` once the store has credentials other than `p_dead_version`. Until then it answers with
-- `lease_id`, which is null while another request has the lease. An editor call only completes an install, and replaces
-- no credentials. The owner's Disconnect is undone only by the owner opening the app.
create function public.lease_install(
  p_staff jsonb, p_seconds integer, p_dead_version uuid default null, p_for_editor boolean default false
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_shop text := p_staff ->> 'shopify_domain';
  v_store public.stores := internal.lock_shop(null, array[v_shop]);
  v_caller internal.caller := internal.identify_staff(p_staff);
  v_lease_id uuid;
begin
  if (
    v_store.disconnected_at is not null and v_store.uninstalled_at is null
    and (p_for_editor or (v_store.owner_id = v_caller.person_id) is not true)
  ) or exists (
    select from public.store_shopify_credentials
    where store_id = v_store.id and (p_for_editor or (not needs_reconnect and version is distinct from p_dead_version))
  ) then
    return jsonb_build_object('session', internal.describe_session(v_caller));
  end if;

  insert into internal.install_leases as held (shopify_domain, expires_at)
  values (v_shop, now() + make_interval(secs => p_seconds))
  on conflict (shopify_domain) do update set lease_id = excluded.lease_id, expires_at = excluded.expires_at
    where held.expires_at <= now()
  returning lease_id into v_lease_id;

  if found and v_store.installed_at is null and (p_for_editor or (internal.known_staff(p_staff)).account_owner) then
    insert into internal.owed_first_keys values (v_shop) on conflict do nothing;
  end if;
  return jsonb_build_object('lease_id', v_lease_id);
end;
$$;

-- Ends the lease, whether or not the store was connected.
create function public.release_install(p_shopify_domain text, p_lease_id uuid) returns void
language plpgsql security definer set search_path = '' as $$
declare
  v_store public.stores := internal.lock_shop(null, array[p_shopify_domain]);
begin
  delete from internal.install_leases where shopify_domain = p_shopify_domain and lease_id = p_lease_id;
  if found and v_store.installed_at is null then
    delete from internal.owed_first_keys where shopify_domain = p_shopify_domain;
  end if;
end;
$$;
