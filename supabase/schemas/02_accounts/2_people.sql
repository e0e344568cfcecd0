-- One row for each person. Roles, ownership, licences, invitations and keys refer to it, and never to an address.
-- A person may have no account: a legacy member, an invited address, or an owner whom Shopify named.
create table public.users (
  id uuid primary key default gen_random_uuid(),
  -- What others are shown. With an account, it is the account's.
  email text not null check (email = lower(email)),
  auth_user_id uuid unique references auth.users on delete set null,
  created_at timestamptz not null default now(),
  -- What finds them, as `address_of` spells it. Null while their account's is unconfirmed, or another account has it.
  address text unique,
  -- Their own choice, or else Shopify's name for them. It proves nothing, so it is shown beside the address.
  name text
);

-- The one place where an address becomes a person. Null if it names nobody.
create function internal.person_at(p_email text) returns uuid
language plpgsql stable set search_path = '' as $$
declare
  v_address text := internal.address_of(p_email);
begin
  return (select id from public.users where address = v_address);
end;
$$;

-- The same, but makes a person if there is none. They keep the address until the commit.
create function internal.person_for(p_email text) returns uuid
language plpgsql strict set search_path = '' as $$
declare
  v_address text := internal.address_of(p_email);
  v_id uuid;
begin
  loop
    select id into v_id from public.users where address = v_address for key share;
    if found then return v_id; end if;
    insert into public.users (email, address) values (lower(p_email), v_address) on conflict (address) do nothing;
  end loop;
end;
$$;

create function internal.email_of(p_person_id uuid) returns text
language plpgsql stable set search_path = '' as $$
begin
  return (select email from public.users where id = p_person_id);
end;
$$;

create function internal.is_banned(p_person_id uuid) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return exists (
    select from public.users as person join auth.users as account on account.id = person.auth_user_id
    where person.id = p_person_id and account.banned_until > now()
  );
end;
$$;

-- For the ways of acting as a person that do not go through their sign-in.
create function internal.refuse_if_banned(p_person_id uuid) returns void
language plpgsql stable set search_path = '' as $$
begin
  if internal.is_banned(p_person_id) then
    perform internal.refuse('MEMBER_NOT_ACTIVE', '{"message": "This person''s account is suspended. Ask our support why."}');
  end if;
end;
$$;

-- A token outlives a sign-out, a ban and a change of address, so all three are read from Auth. Every token that Auth
-- issues names its session.
create function internal.identify_user(p_user_id uuid, p_session_id text) returns internal.caller
language plpgsql stable set search_path = '' as $$
declare
  v_caller internal.caller;
begin
  select 'user', 'user:' || account.id, person.email, account.id, person.email, person.id
  into v_caller.kind, v_caller.rate_key, v_caller.name, v_caller.user_id, v_caller.email, v_caller.person_id
  from auth.users as account
  left join public.users as person on person.auth_user_id = account.id and account.email_confirmed_at is not null
  where account.id = p_user_id and account.deleted_at is null and coalesce(account.banned_until <= now(), true)
    and (p_session_id is null or exists (
      select from auth.sessions as session
      where session.id = p_session_id::uuid and session.user_id = p_user_id and coalesce(session.not_after > now(), true)
    ));
  return v_caller;
end;
$$;

create function internal.identify_service(p_email text) returns internal.caller
language plpgsql stable set search_path = '' as $$
declare
  v_person_id uuid := internal.person_at(p_email);
begin
  perform internal.refuse_if_banned(v_person_id);
  return row('service', 'member:' || p_email, p_email, null, p_email, null, null, null, v_person_id)::internal.caller;
end;
$$;

-- For policies: the signed-in person, as the functions would identify them.
create function internal.my_person_id() returns uuid
language sql stable security definer set search_path = ''
return (
  internal.identify_user(auth.uid(), nullif(current_setting('request.jwt.claims', true), '')::jsonb ->> 'session_id')
).person_id;

alter table public.users enable row level security;

revoke all on public.users from public, anon, authenticated, service_role;
grant select on public.users to authenticated, service_role;
grant execute on function internal.my_person_id to authenticated;
