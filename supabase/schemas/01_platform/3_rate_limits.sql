-- Unlogged: a count is not worth a disk flush on every request, and losing one in a crash only forgives a minute.
-- It is read with `enable_seqscan` off, since a plan that was made while it was empty would outlast its filling.
create unlogged table internal.rate_limits (
  rate_key text not null,
  requests integer not null,
  expires_at timestamptz not null,
  -- A key's count is the sum of its lanes. 0 is for the request whose turn it is, and any other is a connection's own.
  lane integer not null default 0,
  primary key (rate_key, lane)
) with (fillfactor = 50);
alter table internal.rate_limits enable row level security;
insert into internal.retention (table_name) values ('internal.rate_limits');

-- Counts one more use in a lane, and returns the lane's count. If its window is over, a new one lasts until `p_ends_at`.
create function internal.count_use(p_rate_key text, p_ends_at timestamptz, p_lane integer default 0) returns integer
language plpgsql set search_path = '' as $$
declare
  v_requests integer;
begin
  insert into internal.rate_limits as used values (p_rate_key, 1, p_ends_at, p_lane)
  on conflict (rate_key, lane) do update set
    requests = case when used.expires_at > now() then used.requests + 1 else 1 end,
    expires_at = case when used.expires_at > now() then used.expires_at else excluded.expires_at end
  returning requests into v_requests;
  return v_requests;
end;
$$;

-- Counts a request in a minute that begins with the caller's first. A request that has the caller's turn keeps it until
-- its commit. One that need not wait for the turn does so only near the limit, since it cannot see those still under way.
create function internal.count_request(p_rate_key text, p_limit integer, p_in_turn boolean) returns jsonb
language plpgsql set search_path = '' set enable_seqscan = off as $$
declare
  c_counted_in_turn constant integer := 50;
  v_turn bigint := hashtextextended('rate:' || p_rate_key, 0);
  v_has_turn boolean := pg_try_advisory_xact_lock(v_turn);
  v_used bigint;
  v_ends_at timestamptz;
  v_rate jsonb;
begin
  loop
    select coalesce(sum(requests), 0), coalesce(min(expires_at), now() + interval '1 minute') into v_used, v_ends_at
    from internal.rate_limits where rate_key = p_rate_key and expires_at > now();
    exit when v_has_turn or v_used >= p_limit or (not p_in_turn and p_limit - v_used > c_counted_in_turn);
    perform pg_advisory_xact_lock(v_turn);
    v_has_turn := true;
  end loop;

  v_rate := jsonb_build_object(
    'limit', p_limit, 'remaining', greatest(p_limit - v_used - 1, 0), 'reset', ceil(extract(epoch from v_ends_at))
  );
  if v_used >= p_limit then
    perform internal.refuse('RATE_LIMIT_EXCEEDED', jsonb_build_object(
      'rate', v_rate, 'retry_after', least(ceil(extract(epoch from v_ends_at - now())), 60)
    ));
  end if;
  perform internal.count_use(p_rate_key, v_ends_at, case when v_has_turn then 0 else pg_backend_pid() end);
  return v_rate;
end;
$$;
