-- Each state that an entry has had, as far as we saw it. It is for the store's own callers, through the functions.
create table internal.entry_versions (
  id bigint generated always as identity primary key,
  store_id uuid not null references public.stores on delete cascade,
  entry_key text not null,
  -- These two as Shopify spells them.
  type text not null,
  handle text not null,
  display_name text not null,
  action text not null check (action in ('saved', 'published', 'unpublished', 'restored', 'deleted', 'found')),
  actor_kind public.actor_kind not null,
  actor text,
  status text,
  revision text check ((revision is null) = (action = 'deleted')),
  -- The entry as the API answers it, or for a deletion as it last was. JSON, as text: jsonb refuses some strings.
  metaobject text not null,
  -- As in `entry_leases`.
  request text,
  created_at timestamptz not null default clock_timestamp(),
  -- Set on all of an entry's versions while it is deleted.
  expires_at timestamptz,
  bytes integer not null generated always as (octet_length(metaobject)) stored,
  -- The person, for their name. No foreign key, so that a change is recorded even if they have just been deleted.
  actor_id uuid
);
create index entry_versions_by_store on internal.entry_versions (store_id, id) include (bytes);
create index entry_versions_by_entry on internal.entry_versions (store_id, entry_key, id);
create index entry_versions_deleted on internal.entry_versions (store_id, id) where action = 'deleted';
create index entry_versions_by_expiry on internal.entry_versions (expires_at) where expires_at is not null;
alter table internal.entry_versions enable row level security;
insert into internal.retention (table_name) values ('internal.entry_versions');

-- Saves adding up a store's versions at each change. Those that expire are still counted, until the next exact sum.
create table internal.history_sizes (
  store_id uuid primary key references public.stores on delete cascade,
  at_most_bytes bigint not null
);
alter table internal.history_sizes enable row level security;

-- Holds history within its bounds, after a version has been added.
create function internal.bound_history(p_added internal.entry_versions) returns void
language plpgsql set search_path = '' as $$
declare
  c_max_versions constant integer := 100;
  c_keep_deleted constant interval := '90 days';
  c_max_bytes constant bigint := 200000000;
  -- A little lower, so that a full store is not summed again at every change.
  c_trimmed_bytes constant bigint := 198000000;
  v_bytes bigint;
begin
  -- First, since its lock puts a store's trimming in a line.
  insert into internal.history_sizes as size values (p_added.store_id, p_added.bytes)
  on conflict (store_id) do update set at_most_bytes = size.at_most_bytes + excluded.at_most_bytes
  returning at_most_bytes into v_bytes;

  delete from internal.entry_versions where id = any (array(
    select id from internal.entry_versions where store_id = p_added.store_id and entry_key = p_added.entry_key
    order by id desc offset c_max_versions
  ));
  update internal.entry_versions set expires_at = case p_added.action when 'deleted' then now() + c_keep_deleted end
  where store_id = p_added.store_id and entry_key = p_added.entry_key and (p_added.action = 'deleted' or expires_at is not null);

  if v_bytes <= c_max_bytes then return; end if;
  if (select sum(bytes) from internal.entry_versions where store_id = p_added.store_id) > c_max_bytes then
    delete from internal.entry_versions where id = any (array(
      select id from (
        select id, sum(bytes) over (order by id desc) as with_newer from internal.entry_versions where store_id = p_added.store_id
      ) as sized where with_newer > c_trimmed_bytes
    ));
  end if;
  update internal.history_sizes
  set at_most_bytes = (select coalesce(sum(bytes), 0) from internal.entry_versions where store_id = p_added.store_id)
  where store_id = p_added.store_id;
end;
$$;

-- `p_version` has the table's columns by name. Returns its id.
create function internal.add_version(p_version jsonb) returns bigint
language plpgsql set search_path = '' as $$
declare
  v internal.entry_versions := jsonb_populate_record(null::internal.entry_versions, p_version);
begin
  insert into internal.entry_versions (
    store_id, entry_key, type, handle, display_name, action, actor_kind, actor, status, revision, metaobject, request,
    actor_id
  ) values (
    v.store_id, v.entry_key, v.type, v.handle, v.display_name, v.action, v.actor_kind, v.actor, v.status, v.revision,
    v.metaobject, v.request, v.actor_id
  ) returning id, bytes into v.id, v.bytes;
  perform internal.bound_history(v);
  return v.id;
end;
$$;

create function internal.erase_history() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.history_sizes where store_id = new.id;
  delete from internal.entry_versions where store_id = new.id;
  delete from internal.entry_leases where store_id = new.id;
  return null;
end;
$$;
create trigger erase_history after update of redacted_at on public.stores for each row
  when (new.redacted_at is not null) execute function internal.erase_history();

create function internal.describe_version(v internal.entry_versions) returns jsonb
language sql stable set search_path = ''
return jsonb_build_object(
  'id', v.id, 'handle', jsonb_build_object('type', v.type, 'handle', v.handle), 'displayName', v.display_name,
  'status', v.status, 'action', v.action, 'actor_kind', v.actor_kind, 'actor', v.actor, 'created_at', v.created_at,
  'actor_name', internal.name_on_team(v.store_id, v.actor_id)
);

-- An entry with no status is always live.
create function internal.has_published(p_store_id uuid) returns boolean
language sql stable set search_path = ''
return exists (
  select from internal.entry_versions where store_id = p_store_id and action <> 'deleted' and status is distinct from 'DRAFT'
);

-- `open_store` has let the caller in, here and below.
create function public.list_versions(
  p_store_id uuid, p_only_deleted boolean, p_limit integer, p_entry_key text default null, p_before bigint default null
) returns jsonb
language plpgsql stable security definer set search_path = '' set plan_cache_mode = force_custom_plan as $$
declare
  v_rows jsonb[] := array(
    select internal.describe_version(version) from internal.entry_versions as version
    where store_id = p_store_id and (p_before is null or id < p_before) and (p_entry_key is null or entry_key = p_entry_key)
      and (not p_only_deleted or action = 'deleted' and not exists (
        select from internal.entry_versions where store_id = p_store_id and entry_key = version.entry_key and id > version.id
      ))
    order by id desc limit p_limit + 1
  );
begin
  return jsonb_build_object(
    'versions', v_rows[:p_limit],
    'next_before', case when cardinality(v_rows) > p_limit then v_rows[p_limit] -> 'id' end
  );
end;
$$;

-- A restore can push its own source out of history. For its repeat, the version that it made stands in: `p_restore` holds
-- the caller's `rate_key` and the idempotency `key`.
create function public.get_version(p_store_id uuid, p_id bigint, p_restore jsonb default null) returns jsonb
language plpgsql stable security definer set search_path = '' as $$
declare
  v_version internal.entry_versions;
begin
  select * into v_version from internal.entry_versions where store_id = p_store_id and id = p_id;
  if not found then
    select version.* into v_version
    from internal.idempotency_keys as kept join internal.entry_versions as version on version.id = (outcome ->> 'version_id')::bigint
    where key_hash = internal.idempotency_hash(jsonb_populate_record(null::internal.caller, p_restore), p_restore)
      and kept.expires_at > now() and store_id = p_store_id;
  end if;
  if not found then perform internal.refuse('VERSION_NOT_FOUND'); end if;
  return internal.describe_version(v_version) || jsonb_build_object(
    'metaobject', v_version.metaobject,
    'previous_id', (
      select max(id) from internal.entry_versions where store_id = p_store_id and entry_key = v_version.entry_key and id < p_id
    )
  );
end;
$$;
