-- Shopify has no conditional write, so one change at a time has the right to read an entry, compare and write it.
-- This and the next are read with `enable_seqscan` off, since a plan made while they were empty would outlast their filling.
create table internal.entry_leases (
  store_id uuid not null references public.stores on delete cascade,
  -- `<type>/<handle>`, in the one spelling that stands for all.
  entry_key text not null,
  -- Null once its holder knows what became of the change.
  lease_id uuid,
  -- By which a repeat is known: the hash of its idempotency key, or else a digest of the holder and of what they ask for.
  request text not null,
  -- The last request that may have written, and recorded nothing.
  interrupted_request text,
  expires_at timestamptz not null,
  primary key (store_id, entry_key)
);
alter table internal.entry_leases enable row level security;
insert into internal.retention values ('internal.entry_leases', '1 hour');

-- Changes get the lease in the order that they came, so that an older save cannot end up on top of a newer one.
create unlogged table internal.entry_waiters (
  store_id uuid not null,
  entry_key text not null,
  lease_id uuid not null,
  waiting_since timestamptz not null default now(),
  -- A waiter keeps its place by asking again before then.
  expires_at timestamptz not null default now() + interval '5 seconds',
  primary key (store_id, entry_key, lease_id)
);
alter table internal.entry_waiters enable row level security;
insert into internal.retention values ('internal.entry_waiters', '1 minute');

-- Says whether the lease is granted. If not, the change keeps its place in the line.
create function internal.take_entry(p_lease internal.entry_leases) returns boolean
language plpgsql set search_path = '' as $$
declare
  v_next uuid := (
    select lease_id from internal.entry_waiters
    where store_id = p_lease.store_id and entry_key = p_lease.entry_key and (expires_at > now() or lease_id = p_lease.lease_id)
    order by waiting_since, lease_id limit 1
  );
begin
  insert into internal.entry_leases as held select p_lease.* where coalesce(v_next = p_lease.lease_id, true)
  on conflict (store_id, entry_key) do update set
    lease_id = excluded.lease_id, request = excluded.request, expires_at = excluded.expires_at,
    interrupted_request = case when held.lease_id is null then held.interrupted_request else held.request end
  where held.expires_at <= clock_timestamp();

  if found then
    delete from internal.entry_waiters where (store_id, entry_key, lease_id) = (p_lease.store_id, p_lease.entry_key, v_next);
    return true;
  end if;
  insert into internal.entry_waiters values (p_lease.store_id, p_lease.entry_key, p_lease.lease_id)
  on conflict (store_id, entry_key, lease_id) do update set expires_at = excluded.expires_at;
  return false;
end;
$$;

-- For a change with a key: whether an earlier attempt was made, and what became of it. The key's outcome is the attempt
-- that is under way (`lease_id`, and the version that it came `after`) until there is a `version_id`.
create function internal.recall_change(
  p_lease internal.entry_leases, p_caller internal.caller, p_idempotency jsonb, p_latest_id bigint
) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_earlier jsonb := internal.recall(p_caller, p_idempotency);
begin
  if v_earlier is null then
    perform internal.remember(p_lease.request, jsonb_build_object('lease_id', p_lease.lease_id, 'after', coalesce(p_latest_id, 0)));
    return '{}';
  elsif v_earlier ? 'lease_id' then
    return jsonb_build_object('earlier', case when exists (
      select from internal.entry_versions
      where store_id = p_lease.store_id and entry_key = p_lease.entry_key and id > (v_earlier ->> 'after')::bigint and action <> 'found'
    ) then 'overtaken' else 'in_doubt' end);
  end if;
  return jsonb_build_object(
    'earlier', case when v_earlier ? 'version_id' then 'made' else 'needless' end,
    'answer', (
      select metaobject from internal.entry_versions where store_id = p_lease.store_id and id = (v_earlier ->> 'version_id')::bigint
    )
  );
end;
$$;

-- For a change with no key, whose repeat is known by its values. Once the entry has been back at the request's base, the
-- same values may be a new request.
create function internal.answer_to_same_values(p_lease internal.entry_leases, p_base text) returns text
language plpgsql stable set search_path = '' as $$
begin
  return (
    select metaobject from internal.entry_versions as answered
    where store_id = p_lease.store_id and entry_key = p_lease.entry_key and request = p_lease.request
      and created_at > now() - interval '1 hour'
      and not exists (
        select from internal.entry_versions
        where store_id = p_lease.store_id and entry_key = p_lease.entry_key and id > answered.id
          and revision is not distinct from p_base
      )
    order by id desc limit 1
  );
end;
$$;

-- Null while another change has the lease. Otherwise, what history knows of the entry and of this request.
create function internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb) returns jsonb
language plpgsql set search_path = '' set enable_seqscan = off as $$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_repeat jsonb;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := coalesce(
    internal.idempotency_hash(p_caller, p_entry -> 'idempotency'),
    encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex')
  );
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  v_repeat := case
    when p_entry ? 'idempotency' then internal.recall_change(v_lease, p_caller, p_entry -> 'idempotency', v_latest.id)
    when p_entry ? 'base' then jsonb_build_object('answer', internal.answer_to_same_values(v_lease, p_entry ->> 'base'))
    else '{}'
  end;
  select (interrupted_request = request or v_repeat ->> 'earlier' = 'in_doubt') is true into v_was_interrupted
  from internal.entry_leases where store_id = p_store_id and entry_key = v_lease.entry_key;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    'answer', null
  ) || v_repeat;
end;
$$;

-- Here and below, `p_lease` holds `store_id`, `entry_key` and `lease_id`. One that has lapsed can be renewed as long as
-- nobody else has had the entry.
create function public.renew_entry_lease(p_lease jsonb, p_seconds integer) returns boolean
language plpgsql security definer set search_path = '' set enable_seqscan = off as $$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set expires_at = now() + make_interval(secs => p_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
  return found;
end;
$$;

-- With `p_may_have_written`, the change counts as interrupted, as if its process had died. `p_lease` also holds the
-- `request`. Its key is free again if nothing came of it, unless `p_was_needless` says that nothing had to.
create function public.release_entry(
  p_lease jsonb, p_may_have_written boolean, p_after_seconds integer, p_was_needless boolean default false
) returns void
language plpgsql security definer set search_path = '' set enable_seqscan = off as $$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases
  set lease_id = case when p_may_have_written then lease_id end, expires_at = now() + make_interval(secs => p_after_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);

  if p_was_needless then
    perform internal.remember(v_own.request, '{}');
  elsif not p_may_have_written then
    delete from internal.idempotency_keys where key_hash = v_own.request and outcome ->> 'lease_id' = v_own.lease_id::text;
  end if;
end;
$$;

-- After a change has been recorded, no earlier request is left to resume. That holds even if the lease has passed on.
create function internal.end_lease(p_lease jsonb, p_after_seconds integer) returns void
language plpgsql set search_path = '' set enable_seqscan = off as $$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set
    interrupted_request = null,
    lease_id = nullif(lease_id, v_own.lease_id),
    expires_at = case when lease_id = v_own.lease_id then now() + make_interval(secs => p_after_seconds) else expires_at end
  where (store_id, entry_key) = (v_own.store_id, v_own.entry_key);
end;
$$;
