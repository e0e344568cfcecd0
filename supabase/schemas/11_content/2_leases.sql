-- Shopify has no conditional write, so one change at a time has the right to read an entry, compare and write it.
create table internal.entry_leases (
  store_id uuid not null references public.stores on delete cascade,
  -- `<type>/<handle>`, in the one spelling that stands for all.
  entry_key text not null,
  -- Null once its holder knows what became of the change.
  lease_id uuid,
  -- A digest of the holder and of what they ask for, by which a repeat is known.
  request text,
  -- The last request that may have written, and recorded nothing.
  interrupted_request text,
  expires_at timestamptz not null,
  primary key (store_id, entry_key)
);
alter table internal.entry_leases enable row level security;
insert into internal.retention values ('internal.entry_leases', '1 hour');

-- Null while another change has the lease. Otherwise, what history knows of the entry and of this request.
create function internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_lease internal.entry_leases;
  v_latest internal.entry_versions;
  v_was_interrupted boolean;
begin
  insert into internal.entry_leases as held values (
    p_store_id, p_entry ->> 'entry_key', (p_entry ->> 'lease_id')::uuid,
    encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex'),
    null, now() + make_interval(secs => (p_entry ->> 'seconds')::integer)
  )
  on conflict (store_id, entry_key) do update set
    lease_id = excluded.lease_id, request = excluded.request, expires_at = excluded.expires_at,
    interrupted_request = case when held.lease_id <> excluded.lease_id then held.request else held.interrupted_request end
  where held.expires_at <= clock_timestamp() or held.lease_id = excluded.lease_id
  returning * into v_lease;
  if not found then return null; end if;

  v_was_interrupted := (v_lease.request = v_lease.interrupted_request) is true;
  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    -- Once the entry has been back at the request's base, the same words may be a new request.
    'answer', (
      select metaobject from internal.entry_versions as answered
      where store_id = p_store_id and entry_key = v_lease.entry_key and request = v_lease.request
        and created_at > now() - interval '1 hour'
        and not exists (
          select from internal.entry_versions
          where store_id = p_store_id and entry_key = v_lease.entry_key and id > answered.id
            and revision is not distinct from p_entry ->> 'base'
        )
      order by id desc limit 1
    )
  );
end;
$$;

-- Here and below, `p_lease` holds `store_id`, `entry_key` and `lease_id`. One that has lapsed can be renewed as long as
-- nobody else has had the entry.
create function public.renew_entry_lease(p_lease jsonb, p_seconds integer) returns boolean
language plpgsql security definer set search_path = '' as $$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set expires_at = now() + make_interval(secs => p_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
  return found;
end;
$$;

-- With `p_has_written`, the change counts as interrupted, as if its process had died.
create function public.release_entry(p_lease jsonb, p_has_written boolean, p_after_seconds integer) returns void
language plpgsql security definer set search_path = '' as $$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases
  set lease_id = case when p_has_written then lease_id end, expires_at = now() + make_interval(secs => p_after_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
end;
$$;
