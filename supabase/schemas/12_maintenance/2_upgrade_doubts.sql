-- Where a migration found rows that could be read two ways, and chose less access. `kustomizer doctor` lists them.
create table internal.upgrade_doubts (
  id bigint generated always as identity primary key,
  -- Null if it is about an organization or a licence.
  store_id uuid references public.stores on delete cascade,
  message text not null,
  expires_at timestamptz not null default now() + interval '90 days'
);
create index upgrade_doubts_by_store on internal.upgrade_doubts (store_id);
alter table internal.upgrade_doubts enable row level security;
insert into internal.retention (table_name) values ('internal.upgrade_doubts');
