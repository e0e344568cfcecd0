-- A member is an address on a store. A removed one keeps their row, so that a legacy sync cannot bring them back.
create table public.store_users (
  store_id uuid not null references public.stores on delete cascade,
  email text not null check (email = lower(email)),
  -- Once set, the membership follows this account and no other, whoever has the address later.
  user_id uuid references auth.users on delete set null,
  role public.member_role not null,
  status public.member_status not null,
  invited_by text,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  primary key (store_id, email),
  constraint owner_is_active check (role <> 'owner' or status = 'active')
);
create unique index store_users_one_owner on public.store_users (store_id) where role = 'owner';
create index store_users_by_email on public.store_users (email);
create index store_users_by_user on public.store_users (user_id);

create function internal.check_store_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
declare
  v_store_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if exists (
    select from public.stores
    where id = v_store_id
      and (owner_id is not null) <> exists (select from public.store_users where store_id = id and role = 'owner')
  ) then
    raise check_violation using message = 'A store has an owner_id exactly when a member has the owner role.';
  end if;
  return null;
end;
$$;
create constraint trigger owner_is_a_member after insert or update of owner_id on public.stores
  deferrable initially deferred for each row execute function internal.check_store_owner('id');
create constraint trigger owner_stays_a_member after update or delete on public.store_users
  deferrable initially deferred for each row when (old.role = 'owner')
  execute function internal.check_store_owner('store_id');

-- The one way to give a store an owner. An earlier owner stays on as an admin.
create function internal.set_owner(p_store_id uuid, p_email text, p_auth_user_id uuid) returns void
language plpgsql set search_path = '' as $$
declare
  v_owner_id uuid;
  v_email text;
begin
  perform from public.stores where id = p_store_id for no key update;
  v_owner_id := internal.licensed_user(p_email, p_auth_user_id);
  -- An account that is on the team under an earlier address keeps its one row.
  select coalesce(min(email), p_email) into v_email
  from public.store_users where store_id = p_store_id and user_id = p_auth_user_id;
  update public.store_users set role = 'admin', updated_at = now()
  where store_id = p_store_id and role = 'owner' and email <> v_email;

  insert into public.store_users (store_id, email, user_id, role, status)
  values (p_store_id, v_email, p_auth_user_id, 'owner', 'active')
  on conflict (store_id, email) do update
    set user_id = excluded.user_id, role = 'owner', status = 'active', updated_at = now();
  update public.stores set owner_id = v_owner_id where id = p_store_id;
end;
$$;

create function internal.owner_of(p_store_id uuid) returns public.store_users
language plpgsql stable set search_path = '' as $$
declare
  v_owner public.store_users;
begin
  select * into v_owner from public.store_users where store_id = p_store_id and role = 'owner';
  return v_owner;
end;
$$;

alter table public.store_users enable row level security;
create policy "Members read their teams" on public.store_users for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));
revoke all on public.store_users from public, anon, authenticated, service_role;
grant select on public.store_users to authenticated, service_role;

create function internal.transfer_store(p_store_id uuid, p_email text) returns void
language plpgsql set search_path = '' as $$
declare
  v_account_id uuid := internal.confirmed_account(p_email);
  v_old public.store_users;
begin
  perform from public.stores where id = p_store_id for no key update;
  v_old := internal.owner_of(p_store_id);
  if coalesce(v_old.user_id = v_account_id, v_old.email = p_email) then return; end if;

  perform internal.set_owner(p_store_id, p_email, v_account_id);
  perform internal.log_activity(
    p_store_id, 'store.transferred', 'operator', null, jsonb_build_object('from', v_old.email, 'to', p_email)
  );
end;
$$;
