create table public.organizations (
  id uuid primary key default gen_random_uuid(),
  name text not null,
  slug text not null unique check (slug ~ '^[a-z0-9]+(-[a-z0-9]+)*$'),
  created_at timestamptz not null default now()
);

-- Shaped like store_users, and kept by the same rules.
create table public.organization_users (
  organization_id uuid not null references public.organizations on delete cascade,
  email text not null check (email = lower(email)),
  user_id uuid references auth.users on delete set null,
  role public.member_role not null,
  status public.member_status not null,
  invited_by text,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  person_id uuid not null references public.users on delete cascade,
  inviter_id uuid references public.users on delete set null,
  invited_at timestamptz,
  removed_at timestamptz,
  primary key (organization_id, person_id),
  constraint owner_is_active check (role <> 'owner' or status = 'active')
);
create unique index organization_users_one_owner on public.organization_users (organization_id) where role = 'owner';
create index organization_users_by_person on public.organization_users (person_id);
create index organization_users_by_inviter on public.organization_users (inviter_id) where inviter_id is not null;
create index organization_users_by_user on public.organization_users (user_id);
create trigger copy_person before insert or update of person_id, status on public.organization_users
  for each row execute function internal.copy_person();

alter table public.stores add foreign key (organization_id) references public.organizations on delete set null;
create index stores_by_organization on public.stores (organization_id) where organization_id is not null;

-- Only the deletion of its owner's account leaves an organization without one.
create function internal.check_organization_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
declare
  v_organization_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if tg_op <> 'INSERT' and not exists (select from public.users where id = (to_jsonb(old) ->> 'person_id')::uuid) then
    return null;
  elsif exists (
    select from public.organizations
    where id = v_organization_id
      and not exists (select from public.organization_users where organization_id = id and role = 'owner')
  ) then
    raise check_violation using message = 'An organization must have a member with the owner role.';
  end if;
  return null;
end;
$$;
create constraint trigger has_an_owner after insert on public.organizations
  deferrable initially deferred for each row execute function internal.check_organization_owner('id');
create constraint trigger keeps_an_owner after update or delete on public.organization_users
  deferrable initially deferred for each row when (old.role = 'owner')
  execute function internal.check_organization_owner('organization_id');

-- Runs as its owner, so that the policy on organization_users does not call itself.
create function internal.my_organization_ids() returns setof uuid
language plpgsql stable security definer set search_path = '' as $$
begin
  return query
  select organization_id from public.organization_users
  where person_id = (select internal.my_person_id()) and status = 'active';
end;
$$;

alter table public.organizations enable row level security;
alter table public.organization_users enable row level security;
create policy "Members read their organizations" on public.organizations for select to authenticated
  using (id = any (array(select internal.my_organization_ids())));
create policy "Members read their organizations' teams" on public.organization_users for select to authenticated
  using (organization_id = any (array(select internal.my_organization_ids())));

revoke all on public.organizations, public.organization_users from public, anon, authenticated, service_role;
grant select on public.organizations, public.organization_users to authenticated, service_role;
grant execute on function internal.my_organization_ids to authenticated;
