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
revoke all on all functions in schema internal from public;
grant execute on function internal.my_email to authenticated;
