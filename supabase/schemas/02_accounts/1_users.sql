-- A token's own claims may be stale, so the address and its confirmation are read from Auth.
create function internal.identify_user(p_user_id uuid) returns internal.caller
language plpgsql stable set search_path = '' as $$
declare
  v_caller internal.caller;
begin
  select 'user', 'user:' || id, lower(email), id, case when email_confirmed_at is not null then lower(email) end
  into v_caller.kind, v_caller.rate_key, v_caller.name, v_caller.user_id, v_caller.email
  from auth.users
  where id = p_user_id and deleted_at is null and coalesce(banned_until <= now(), true);
  return v_caller;
end;
$$;

create function internal.identify_service(p_email text) returns internal.caller
language plpgsql immutable set search_path = '' as $$
begin
  return row('service', 'member:' || p_email, p_email, null, p_email, null, null, null)::internal.caller;
end;
$$;

create type public.license_tier as enum ('starter', 'growth', 'enterprise');

-- Everyone who owns a store, or has. An owner may be known by address long before they sign up.
create table public.users (
  id uuid primary key default gen_random_uuid(),
  email text not null check (email = lower(email)),
  auth_user_id uuid unique references auth.users on delete set null,
  created_at timestamptz not null default now()
);
-- Not unique: an address that one account has given up may pass to another.
create index users_by_email on public.users (email);

create table public.licenses (
  user_id uuid primary key references public.users on delete cascade,
  tier public.license_tier not null default 'starter',
  -- Null never expires.
  expires_at timestamptz,
  created_at timestamptz not null default now()
);

-- Finds or makes the user, binds them to their Auth account if it is given, and gives a new one a starter licence.
create function internal.licensed_user(p_email text, p_auth_user_id uuid) returns uuid
language plpgsql set search_path = '' as $$
declare
  v_id uuid;
begin
  perform pg_advisory_xact_lock(hashtextextended('user:' || p_email, 0));

  select id into v_id from public.users where auth_user_id = p_auth_user_id;
  if not found then
    select id into v_id from public.users
    where email = p_email
      and (auth_user_id is null or (p_auth_user_id is null and (internal.identify_user(auth_user_id)).name = p_email))
    order by created_at
    limit 1;
  end if;

  if v_id is null then
    insert into public.users (email, auth_user_id) values (p_email, p_auth_user_id) returning id into v_id;
  elsif p_auth_user_id is not null then
    update public.users set email = p_email, auth_user_id = p_auth_user_id
    where id = v_id and (email, auth_user_id) is distinct from (p_email, p_auth_user_id);
  end if;
  insert into public.licenses (user_id) values (v_id) on conflict do nothing;
  return v_id;
end;
$$;

create function internal.license_of(p_user_id uuid) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select jsonb_build_object('active', coalesce(expires_at > now(), true), 'tier', tier, 'expiresAt', expires_at)
    from public.licenses
    where user_id = p_user_id
  );
end;
$$;

-- The signed-in user's address, once it is confirmed.
create function internal.my_email() returns text
language sql stable security definer set search_path = ''
return (internal.identify_user(auth.uid())).email;

alter table public.users enable row level security;
alter table public.licenses enable row level security;
create policy "Users read themselves" on public.users for select to authenticated
  using (auth_user_id = (select auth.uid()) or (auth_user_id is null and email = (select internal.my_email())));
create policy "Users read their licence" on public.licenses for select to authenticated
  using (user_id = any (array(select id from public.users)));

revoke all on public.users, public.licenses from public, anon, authenticated, service_role;
grant select on public.users, public.licenses to authenticated, service_role;
grant execute on function internal.my_email to authenticated;

-- What the `kustomizer` command does over a direct connection. No API role may call these.
create function internal.confirmed_account(p_email text) returns uuid
language sql stable set search_path = ''
return (
  select id from auth.users
  where lower(email) = p_email and (internal.identify_user(id)).email is not null
  order by created_at
  limit 1
);

-- `p_changes` may hold `tier` and `expires_at`. What it leaves out stays as it is.
create function internal.set_license(p_email text, p_changes jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_user_id uuid := internal.licensed_user(p_email, internal.confirmed_account(p_email));
  v_before jsonb := internal.license_of(v_user_id);
  v_after jsonb;
begin
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes))
  where user_id = v_user_id;
  v_after := internal.license_of(v_user_id);

  perform internal.log_activity(id, 'license.changed', 'operator', null, v_after)
  from public.stores where owner_id = v_user_id and v_after <> v_before;
  return jsonb_build_object(
    'email', p_email,
    'license', v_after,
    'stores', array(select domain from public.stores where owner_id = v_user_id order by domain)
  );
end;
$$;
