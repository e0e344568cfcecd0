create index credentials_by_refresh_expiry on public.store_shopify_credentials (refresh_expires_at)
  where not needs_reconnect;
create index credentials_by_last_validation on public.store_shopify_credentials (last_validated_at)
  where not needs_reconnect;
create index credentials_non_expiring on public.store_shopify_credentials (migration_started_at)
  where token_kind = 'non_expiring' and not needs_reconnect;

create table internal.maintenance_runs (
  id bigint generated always as identity primary key,
  started_at timestamptz not null default now(),
  finished_at timestamptz,
  counts jsonb,
  expires_at timestamptz not null default now() + interval '7 days'
);
alter table internal.maintenance_runs enable row level security;
insert into internal.retention (table_name) values ('internal.maintenance_runs');

-- The query for the stores that a task is due on, most urgent first. $1 is the run's start, $2 the limit.
create function internal.upkeep_query(p_task text) returns text
language sql immutable set search_path = ''
return 'select store_id from public.store_shopify_credentials
  where not needs_reconnect and upkeep_attempted_at < $1 and upkeep_retry_at <= now() and ' || case p_task
    when 'renew' then $$refresh_expires_at < now() + interval '30 days' order by refresh_expires_at$$
    when 'recover' then $$token_kind = 'non_expiring' and migration_started_at is not null order by migration_started_at$$
    when 'migrate' then $$token_kind = 'non_expiring' order by migration_started_at$$
    when 'check' then $$last_validated_at < now() - interval '1 day' order by last_validated_at$$
  end || ' limit $2';

create function public.begin_maintenance() returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_run internal.maintenance_runs;
begin
  insert into internal.maintenance_runs default values returning * into v_run;
  return jsonb_build_object('id', v_run.id, 'started_at', v_run.started_at);
end;
$$;

-- Hands each store to one run, once. If that run dies, the hold lapses.
create function public.take_upkeep_batch(p_task text, p_run_started_at timestamptz, p_limit integer) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_batch jsonb;
begin
  execute format(
    $query$
      with taken as (
        update public.store_shopify_credentials as c
        set upkeep_attempted_at = greatest(now(), $1), upkeep_retry_at = now() + interval '2 minutes'
        where store_id = any (array(%s for no key update skip locked))
        returning internal.credentials_json(c) as credentials
      )
      select coalesce(jsonb_agg(credentials), '[]') from taken
    $query$,
    internal.upkeep_query(p_task)
  ) into v_batch using p_run_started_at, p_limit;
  return v_batch;
end;
$$;

-- A failed store is tried again by the next two runs, and then less and less often, down to every six hours.
create function public.finish_upkeep_batch(p_done uuid[], p_failed uuid[]) returns void
language plpgsql security definer set search_path = '' as $$
begin
  update public.store_shopify_credentials set
    upkeep_failures = case when store_id = any (p_failed) then upkeep_failures + 1 else 0 end,
    upkeep_retry_at = case
      when store_id = any (p_failed) and upkeep_failures >= 2
        then now() + least(interval '1 minute' * 2 ^ least(upkeep_failures, 9), interval '6 hours')
      else '-infinity'
    end
  where store_id = any (array(
    select store_id from public.store_shopify_credentials where store_id = any (p_done || p_failed)
    order by store_id for no key update
  ));
end;
$$;

create function public.count_upkeep(p_task text, p_run_started_at timestamptz, p_limit integer) returns integer
language plpgsql stable security definer set search_path = '' as $$
declare
  v_count integer;
begin
  execute format('select count(*) from (%s) as due', internal.upkeep_query(p_task))
  into v_count using p_run_started_at, p_limit;
  return v_count;
end;
$$;

-- Deletes up to `p_limit` rows from each table. `remaining` counts what is left, up to the same limit.
create function public.prune_expired(p_limit integer) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_rule internal.retention;
  v_expired text;
  v_count integer;
  v_pruned integer := 0;
  v_remaining integer := 0;
begin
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

create function public.ping() returns boolean
language sql stable set search_path = ''
return true;

revoke all on all functions in schema internal from public;
revoke all on function public.begin_maintenance, public.take_upkeep_batch, public.finish_upkeep_batch,
  public.count_upkeep, public.prune_expired, public.finish_maintenance, public.ping from public, anon, authenticated;
grant execute on function public.begin_maintenance, public.take_upkeep_batch, public.finish_upkeep_batch,
  public.count_upkeep, public.prune_expired, public.finish_maintenance, public.ping to service_role;
