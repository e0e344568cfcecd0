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
  primary key (organization_id, email),
  constraint owner_is_active check (role <> 'owner' or status = 'active')
);
create unique index organization_users_one_owner on public.organization_users (organization_id) where role = 'owner';
create index organization_users_by_email on public.organization_users (email);
create index organization_users_by_user on public.organization_users (user_id);

alter table public.stores add column organization_id uuid references public.organizations on delete set null;
create index stores_by_organization on public.stores (organization_id) where organization_id is not null;

create function internal.check_organization_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
declare
  v_organization_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if exists (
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

-- A person's best membership of each organization, matched as `internal.store_roles` matches them.
create function internal.organization_roles(p_user_id uuid, p_email text)
returns table (organization_id uuid, role public.member_role, status public.member_status)
language plpgsql stable rows 10 set search_path = '' as $$
begin
  return query
  select distinct on (m.organization_id) m.organization_id, m.role, m.status
  from public.organization_users as m
  where m.user_id = p_user_id or (m.email = p_email and (m.user_id is null or p_user_id is null))
  order by m.organization_id, m.status desc, m.role desc;
end;
$$;

-- Runs as its owner, so that the policy on organization_users does not call itself.
create function internal.my_organization_ids() returns setof uuid
language plpgsql stable security definer set search_path = '' as $$
declare
  v_email text := internal.my_email();
begin
  if v_email is not null then
    return query select organization_id from internal.organization_roles(auth.uid(), v_email) where status = 'active';
  end if;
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
