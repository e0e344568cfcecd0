create index credentials_by_refresh_expiry on public.store_shopify_credentials (refresh_expires_at)
  where not needs_reconnect;
create index credentials_by_last_validation on public.store_shopify_credentials (last_validated_at)
  where not needs_reconnect;
create index credentials_non_expiring on public.store_shopify_credentials (migration_started_at)
  where token_kind = 'non_expiring' and not needs_reconnect;

-- The query for the stores that a task is due on, most urgent first. $1 is the run's start, $2 the limit, and $3
-- the present client secret's id.
create function internal.upkeep_query(p_task text) returns text
language sql immutable set search_path = ''
return 'select store_id from public.store_shopify_credentials
  where not needs_reconnect and upkeep_attempted_at < $1 and upkeep_retry_at <= now() and ' || case p_task
    when 'renew' then $$refresh_expires_at < now() + interval '30 days' order by refresh_expires_at$$
    when 'recover' then $$token_kind = 'non_expiring' and migration_started_at is not null order by migration_started_at$$
    when 'migrate' then $$token_kind = 'non_expiring' order by migration_started_at$$
    when 'rotate' then $$token_kind = 'expiring' and secret_id <> $3 order by last_validated_at$$
    when 'check' then $$last_validated_at < now() - interval '1 day' order by last_validated_at$$
  end || ' limit $2';

-- Hands each store to one run, once. If that run dies, the hold lapses.
create function public.take_upkeep_batch(
  p_task text, p_run_started_at timestamptz, p_limit integer, p_secret_id text default null
) returns jsonb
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
  ) into v_batch using p_run_started_at, p_limit, p_secret_id;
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
