-- Calls `maintenance` on a hosted project. `kustomizer deploy` runs this, and it is safe to run again.
-- It is no migration, since the local Postgres has neither extension.
create extension if not exists pg_cron with schema pg_catalog;
create extension if not exists pg_net with schema extensions;

do $$
declare
  v_missing text;
begin
  select string_agg(wanted, ' and ') into v_missing
  from unnest(array['kustomizer_functions_url', 'kustomizer_maintenance_secret']) as wanted
  where not exists (select from vault.decrypted_secrets where name = wanted and decrypted_secret <> '');
  if v_missing is not null then
    raise exception 'Vault lacks %. Run `kustomizer deploy`, or see docs/credentials.md.', v_missing;
  end if;
end;
$$;

-- A job of the same name is replaced. Each run reads Vault, so the job's text holds no secret.
-- kustomizer_functions_url is https://<project>.supabase.co/functions/v1.
select cron.schedule(name, schedule, $job$
  select net.http_post(
    url := (
      select rtrim(decrypted_secret, '/') || '/maintenance'
      from vault.decrypted_secrets where name = 'kustomizer_functions_url'
    ),
    headers := jsonb_build_object(
      'content-type', 'application/json',
      'x-maintenance-secret',
      (select decrypted_secret from vault.decrypted_secrets where name = 'kustomizer_maintenance_secret')
    ),
    body := '{}'::jsonb,
    timeout_milliseconds := 150000
  )
  where $job$ || condition)
from (values
  ('kustomizer-maintenance', '* * * * *', $$internal.maintenance_state() <> 'running'$$),
  -- More runs while work is left, one after another. It keeps clear of the turn of the minute, when the other job starts.
  (
    'kustomizer-backlog', '5 seconds',
    $$internal.maintenance_state() = 'behind' and extract(second from now()) between 5 and 55$$
  )
) as job (name, schedule, condition);

-- pg_cron never deletes its own history.
select cron.schedule('kustomizer-prune-history', '17 3 * * *', $job$
  delete from cron.job_run_details
  where start_time < now() - interval '7 days'
    and jobid in (select jobid from cron.job where jobname like 'kustomizer-%')
$job$);
