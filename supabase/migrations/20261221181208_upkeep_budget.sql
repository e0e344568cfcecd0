SET check_function_bodies = off;

DROP FUNCTION "public"."begin_maintenance"();

DROP FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone);

DROP FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer);

ALTER TABLE "internal"."maintenance_runs" ADD COLUMN "secret_id" text;

ALTER TABLE "public"."store_shopify_credentials" ADD COLUMN "secret_id" text NOT NULL DEFAULT ''::text;

ALTER TABLE "public"."store_shopify_credentials" ADD COLUMN "next_secret_id" text;

CREATE OR REPLACE FUNCTION internal.maintenance_state()
 RETURNS text
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN COALESCE((SELECT CASE WHEN ((maintenance_runs.finished_at IS NULL) AND (maintenance_runs.started_at > (now() - '00:01:00'::interval))) THEN 'running'::text WHEN (((maintenance_runs.counts ->> 'remaining'::text))::integer > 0) THEN 'behind'::text ELSE NULL::text END AS "case" FROM internal.maintenance_runs ORDER BY maintenance_runs.id DESC LIMIT 1), 'idle'::text);

CREATE OR REPLACE FUNCTION internal.upkeep_query(p_task text)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE
 SET search_path TO ''
RETURN (('select store_id from public.store_shopify_credentials
  where not needs_reconnect and upkeep_attempted_at < $1 and upkeep_retry_at <= now() and '::text || CASE p_task WHEN 'renew'::text THEN 'refresh_expires_at < now() + interval ''30 days'' order by refresh_expires_at'::text WHEN 'recover'::text THEN 'token_kind = ''non_expiring'' and migration_started_at is not null order by migration_started_at'::text WHEN 'migrate'::text THEN 'token_kind = ''non_expiring'' order by migration_started_at'::text WHEN 'rotate'::text THEN 'token_kind = ''expiring'' and secret_id <> $3 order by last_validated_at'::text WHEN 'check'::text THEN 'last_validated_at < now() - interval ''1 day'' order by last_validated_at'::text ELSE NULL::text END) || ' limit $2'::text);

CREATE OR REPLACE FUNCTION public.begin_maintenance(p_secret_id text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_run internal.maintenance_runs;
begin
  insert into internal.maintenance_runs (secret_id) values (p_secret_id) returning * into v_run;
  return jsonb_build_object('id', v_run.id, 'started_at', v_run.started_at);
end;
$function$;

REVOKE ALL ON FUNCTION public.begin_maintenance(text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.count_owner_mails(p_limit integer)
 RETURNS integer
 LANGUAGE sql
 STABLE SECURITY DEFINER
 SET search_path TO ''
RETURN (SELECT count(*) AS count FROM (SELECT FROM internal.owner_mails WHERE (owner_mails.send_at <= now()) LIMIT count_owner_mails.p_limit) due);

REVOKE ALL ON FUNCTION public.count_owner_mails(integer) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.lease_credentials(p_store_id uuid, p_version uuid, p_seconds integer, p_migrating boolean, p_seen_failure timestamp with time zone DEFAULT NULL::timestamp with time zone, p_secret_id text DEFAULT ''::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_lease_id uuid;
begin
  update public.store_shopify_credentials set
    lease_id = gen_random_uuid(),
    lease_expires_at = now() + make_interval(secs => p_seconds),
    migration_started_at = coalesce(migration_started_at, case when p_migrating then now() end),
    next_secret_id = case when next_secret_id <> p_secret_id then '' else p_secret_id end
  where store_id = p_store_id and version = p_version and not needs_reconnect
    and coalesce(lease_expires_at <= now(), true)
    and failed_at is not distinct from p_seen_failure
  returning lease_id into v_lease_id;
  return jsonb_build_object('lease_id', v_lease_id, 'credentials', internal.credentials_of(p_store_id));
end;
$function$;

REVOKE ALL ON FUNCTION public.lease_credentials(uuid, uuid, integer, boolean, timestamp with time zone, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.replace_tokens(p_store_id uuid, p_version uuid, p_lease_id uuid, p_tokens jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_was public.token_kind;
begin
  -- The store before its credentials, as everywhere: logging takes this lock.
  perform from public.stores where id = p_store_id for key share;
  select token_kind into v_was from public.store_shopify_credentials where store_id = p_store_id;

  update public.store_shopify_credentials as c set
    version = gen_random_uuid(),
    sealed_tokens = fresh.sealed_tokens,
    rival_tokens = null,
    token_kind = 'expiring',
    client_id = fresh.client_id,
    secret_id = coalesce(next_secret_id, ''), next_secret_id = null,
    scopes = case when scopes_known_at <= fresh.issued_at or c.scopes is null
      then coalesce(fresh.scopes, c.scopes) else c.scopes end,
    scopes_known_at = greatest(scopes_known_at, case when fresh.scopes is not null then fresh.issued_at end),
    issued_at = fresh.issued_at,
    access_expires_at = fresh.access_expires_at,
    refresh_expires_at = fresh.refresh_expires_at,
    last_validated_at = now(),
    lease_id = null, lease_expires_at = null, migration_started_at = null, failed_at = null, failure_reason = null
  from jsonb_to_record(p_tokens) as fresh (
    sealed_tokens text, client_id text, scopes text[],
    issued_at timestamptz, access_expires_at timestamptz, refresh_expires_at timestamptz
  )
  where store_id = p_store_id and version = p_version and lease_id = p_lease_id;

  if found and v_was = 'non_expiring' then
    perform internal.log_activity(p_store_id, 'token.migrated', 'system');
  end if;
  return internal.credentials_of(p_store_id);
end;
$function$;

CREATE OR REPLACE FUNCTION public.take_upkeep_batch(p_task text, p_run_started_at timestamp with time zone, p_limit integer, p_secret_id text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

REVOKE ALL ON FUNCTION public.take_upkeep_batch(text, timestamp with time zone, integer, text) FROM anon, authenticated, service_role;

REVOKE ALL ON FUNCTION "internal"."maintenance_state"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."begin_maintenance"(text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."begin_maintenance"(text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."count_owner_mails"(integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."count_owner_mails"(integer) TO "service_role";

REVOKE ALL ON FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer, text) TO "service_role";

RESET check_function_bodies;
