create table internal.maintenance_runs (
  id bigint generated always as identity primary key,
  started_at timestamptz not null default now(),
  finished_at timestamptz,
  counts jsonb,
  expires_at timestamptz not null default now() + interval '7 days',
  -- Names the client secret that the functions had.
  secret_id text
);
alter table internal.maintenance_runs enable row level security;
insert into internal.retention (table_name) values ('internal.maintenance_runs');

create function public.begin_maintenance(p_secret_id text default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_run internal.maintenance_runs;
begin
  insert into internal.maintenance_runs (secret_id) values (p_secret_id) returning * into v_run;
  return jsonb_build_object('id', v_run.id, 'started_at', v_run.started_at);
end;
$$;

-- Deletes up to `p_limit` rows from each table. `remaining` counts what is left, up to the same limit.
create function public.prune_expired(p_limit integer, p_activity_days integer default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_activity_before timestamptz := now() - make_interval(days => p_activity_days);
  v_rule internal.retention;
  v_expired text;
  v_count integer;
  v_pruned integer := 0;
  v_remaining integer := 0;
begin
  -- First, since requests may wait for the rows that are deleted after it.
  if v_activity_before is not null then
    v_pruned := internal.prune_activity(v_activity_before, p_limit);
    v_remaining := cardinality(internal.oldest_activity(v_activity_before, p_limit));
  end if;
  for v_rule in select * from internal.retention loop
    v_expired := format('select ctid from %s where expires_at < now() - $1 limit $2', v_rule.table_name::regclass);
    execute format(
      'delete from %s where ctid = any (array(%s for update skip locked))', v_rule.table_name::regclass, v_expired
    ) using v_rule.keep_for, p_limit;
    get diagnostics v_count = row_count;
    v_pruned := v_pruned + v_count;

    if v_count = p_limit then
      execute format('select count(*) from (%s) as expired', v_expired) into v_count using v_rule.keep_for, p_limit;
      v_remaining := v_remaining + v_count;
    end if;
  end loop;
  return jsonb_build_object('pruned', v_pruned, 'remaining', v_remaining);
end;
$$;

create function public.finish_maintenance(p_run_id bigint, p_counts jsonb) returns void
language plpgsql security definer set search_path = '' as $$
begin
  update internal.maintenance_runs set finished_at = now(), counts = p_counts where id = p_run_id;
end;
$$;

-- For the schedule. Runs that overlap may share an isolate, and so its CPU limit. One that has taken a minute has died.
create function internal.maintenance_state() returns text
language sql stable set search_path = ''
return coalesce((
  select case
    when finished_at is null and started_at > now() - interval '1 minute' then 'running'
    when (counts ->> 'remaining')::integer > 0 then 'behind'
  end
  from internal.maintenance_runs order by id desc limit 1
), 'idle');

create function public.ping() returns boolean
language sql stable set search_path = ''
return true;
