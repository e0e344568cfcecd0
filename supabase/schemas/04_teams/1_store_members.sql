-- A removed member keeps their row, so that they are told so, and so that a merge of two people knows of the removal.
create table public.store_users (
  store_id uuid not null references public.stores on delete cascade,
  -- This and `user_id` are copies of the person's, for those who read the table. Nothing decides by them.
  email text not null check (email = lower(email)),
  user_id uuid references auth.users on delete set null,
  role public.member_role not null,
  status public.member_status not null,
  invited_by text,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  person_id uuid not null references public.users on delete cascade,
  -- Of the latest invitation. `invited_by` is the inviter's address at that time.
  inviter_id uuid references public.users on delete set null,
  invited_at timestamptz,
  -- When somebody else took their last role here away. Null if they left, or never had one. An invitation leaves it be.
  removed_at timestamptz,
  primary key (store_id, person_id),
  constraint owner_is_active check (role <> 'owner' or status = 'active')
);
create unique index store_users_one_owner on public.store_users (store_id) where role = 'owner';
create index store_users_by_person on public.store_users (person_id);
create index store_users_by_inviter on public.store_users (inviter_id) where inviter_id is not null;
create index store_users_by_user on public.store_users (user_id);

-- A row that is given only an address goes to the person whom that names. Anyone can invite anyone, so a team learns
-- of an account only once it has joined, and nothing new once it has left.
create function internal.copy_person() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  new.person_id := coalesce(new.person_id, internal.person_for(new.email));
  if tg_op = 'UPDATE' and new.status = 'removed' then return new; end if;
  select email, case new.status when 'active' then auth_user_id end into new.email, new.user_id
  from public.users where id = new.person_id for key share;
  return new;
end;
$$;
create trigger copy_person before insert or update of person_id, status on public.store_users
  for each row execute function internal.copy_person();

create function internal.check_store_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
declare
  v_store_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if exists (
    select from public.stores
    where id = v_store_id
      and owner_id is distinct from (select person_id from public.store_users where store_id = id and role = 'owner')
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
create function internal.set_owner(p_store_id uuid, p_person_id uuid) returns void
language plpgsql set search_path = '' as $$
begin
  perform from public.stores where id = p_store_id for no key update;
  insert into public.licenses (user_id) values (p_person_id) on conflict do nothing;
  update public.store_users set role = 'admin', updated_at = now()
  where store_id = p_store_id and role = 'owner' and person_id <> p_person_id;

  insert into public.store_users (store_id, person_id, role, status) values (p_store_id, p_person_id, 'owner', 'active')
  on conflict (store_id, person_id) do update set role = 'owner', status = 'active', updated_at = now();
  update public.stores set owner_id = p_person_id, first_owned_at = coalesce(first_owned_at, now()) where id = p_store_id;
end;
$$;

alter table public.store_users enable row level security;
create policy "Members read their teams" on public.store_users for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));
revoke all on public.store_users from public, anon, authenticated, service_role;
grant select on public.store_users to authenticated, service_role;
