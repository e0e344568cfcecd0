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

alter table public.organizations enable row level security;
alter table public.organization_users enable row level security;
revoke all on public.organizations, public.organization_users from public, anon, authenticated, service_role;
grant select on public.organizations, public.organization_users to service_role;
