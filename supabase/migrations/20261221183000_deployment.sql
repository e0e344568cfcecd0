SET check_function_bodies = off;

DROP FUNCTION "public"."begin_maintenance"();

DROP FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone);

DROP FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer);

CREATE TABLE "internal"."applied_legacy_users" ("address" text NOT NULL, "person_id" uuid, "license" jsonb, "license_set_at" timestamp with time zone, CONSTRAINT "applied_legacy_users_pkey" PRIMARY KEY (address));

ALTER TABLE "internal"."applied_legacy_users" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."deleted_legacy_shops" ("shopify_domain" text NOT NULL, CONSTRAINT "deleted_legacy_shops_pkey" PRIMARY KEY (shopify_domain));

ALTER TABLE "internal"."deleted_legacy_shops" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."maintenance_runs" ADD COLUMN "secret_id" text;

ALTER TABLE "public"."store_shopify_credentials" ADD COLUMN "secret_id" text NOT NULL DEFAULT ''::text;

ALTER TABLE "public"."store_shopify_credentials" ADD COLUMN "next_secret_id" text;

CREATE OR REPLACE FUNCTION internal.change_license(p_person_id uuid, p_changes jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_before jsonb := internal.license_of(p_person_id);
begin
  insert into public.licenses (user_id) values (p_person_id) on conflict do nothing;
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes)), set_at = now()
  where user_id = p_person_id;

  perform internal.log_activity(id, 'license.changed', 'operator', null, license)
  from public.stores, internal.license_of(p_person_id) as license where owner_id = p_person_id and license <> v_before;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.import_legacy_user(p_email text, p_name text, p_license jsonb)
 RETURNS text
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_applied internal.applied_legacy_users;
begin
  select * into v_applied from internal.applied_legacy_users where address = internal.address_of(p_email);
  if not found then
    -- An earlier sync may have settled who this is, and they may have moved since.
    select person_id into v_applied.person_id from internal.applied_legacy_members as member
    where address = internal.address_of(p_email)
    order by exists (select from public.stores where id = store_id and owner_id = member.person_id) desc limit 1;
    insert into internal.applied_legacy_users (address, person_id)
    values (internal.address_of(p_email), case when found then v_applied.person_id else internal.person_for(p_email) end)
    returning * into v_applied;
  end if;

  update public.users set name = p_name where id = v_applied.person_id and name is null and p_name is not null;
  if p_license is null then
    return null;
  elsif v_applied.person_id is null then
    return 'deleted';
  elsif exists (
    select from public.licenses
    where user_id = v_applied.person_id and set_at is not null and set_at is distinct from v_applied.license_set_at
  ) then
    return 'overruled';
  elsif p_license = v_applied.license then
    return 'unchanged';
  end if;
  perform internal.change_license(v_applied.person_id, p_license);
  update internal.applied_legacy_users set license = p_license, license_set_at = now() where address = v_applied.address;
  return 'imported';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_shops(p_ids bigint[])
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return to_jsonb(array(
    select internal.legacy_rows(name, case when name is null then array[min(id)] else internal.legacy_row_ids(name) end)
    from (select id, internal.legacy_shop_domain(shop) as name from public.shops as shop where id = any (p_ids)) as named
    where not exists (select from internal.deleted_legacy_shops where shopify_domain = name) or internal.proven_store(name) is not null
    group by name, case when name is null then id end
    order by min(id)
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.maintenance_state()
 RETURNS text
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN COALESCE((SELECT CASE WHEN ((maintenance_runs.finished_at IS NULL) AND (maintenance_runs.started_at > (now() - '00:01:00'::interval))) THEN 'running'::text WHEN (((maintenance_runs.counts ->> 'remaining'::text))::integer > 0) THEN 'behind'::text ELSE NULL::text END AS "case" FROM internal.maintenance_runs ORDER BY maintenance_runs.id DESC LIMIT 1), 'idle'::text);

CREATE OR REPLACE FUNCTION internal.merge_people(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  update internal.entry_versions set actor_id = p_into
  where store_id = any (array(select store_id from internal.store_roles(p_from))) and actor_id = p_from;
  perform internal.merge_memberships(p_from, p_into);
  perform internal.merge_licenses(p_from, p_into);
  update public.stores set owner_id = p_into where owner_id = p_from;
  update internal.invitations set sender_id = p_into where sender_id = p_from;
  update internal.store_api_keys set maker_id = p_into where maker_id = p_from;
  update internal.partner_connections set begun_by_id = p_into where begun_by_id = p_from;
  update internal.applied_legacy_members set person_id = p_into where person_id = p_from;
  update internal.applied_legacy_users set person_id = p_into where person_id = p_from;
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  update internal.owner_mails set former_owner_id = p_into where former_owner_id = p_from;
  update public.users set name = (select name from public.users where id = p_from) where id = p_into and name is null;
  delete from public.users where id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.remember_deleted_shop()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  insert into internal.deleted_legacy_shops
  select domain from public.store_domains where store_id = old.id and is_proven and internal.legacy_row_ids(domain) <> '{}'
  on conflict do nothing;
  return old;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.replace_legacy_copy(p_shops jsonb, p_users jsonb, p_tokens jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
  v_ids bigint[];
begin
  delete from public.shops where id < 0;
  insert into public.shops select * from jsonb_populate_recordset(null::public.shops, p_shops);
  delete from public.shop_users where shop_id < 0;
  insert into public.shop_users select * from jsonb_populate_recordset(null::public.shop_users, p_users);

  -- A token keeps the time that it was first copied with. A later one would pass for a reinstall, and undo a Disconnect.
  with earlier as (delete from public.shop_credentials where shop_id < 0 returning *)
  insert into public.shop_credentials (shop_id, shopify_domain, access_token_ciphertext, access_token_iv, created_at, updated_at)
  select shop_id, shopify_domain, access_token_ciphertext, access_token_iv, null, case
    when seen.is_known then seen.changed_at when updated_at > now() then now() else updated_at
  end
  from jsonb_populate_recordset(null::public.shop_credentials, p_tokens)
  left join (
    select access_token_ciphertext, true as is_known, min(updated_at) as changed_at from earlier group by 1
  ) as seen using (access_token_ciphertext);

  analyze public.shops, public.shop_users, public.shop_credentials;

  -- What Shopify had us erase stays erased.
  for v_store in select * from public.stores where redacted_at is not null loop
    v_ids := internal.legacy_row_ids(v_store.shopify_domain);
    delete from public.shop_credentials
    where (shop_id = any (v_ids) or internal.clean_shop_domain(shopify_domain) = v_store.shopify_domain)
      and shop_id < 0 and (updated_at > v_store.redacted_at) is not true;
  end loop;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.set_license(p_email text, p_changes jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_person_id uuid := internal.person_for(p_email);
begin
  perform internal.change_license(v_person_id, p_changes);
  return jsonb_build_object(
    'email', p_email,
    'license', internal.license_of(v_person_id),
    'stores', array(select domain from public.stores where owner_id = v_person_id order by domain)
  );
end;
$function$;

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

ALTER TABLE "internal"."applied_legacy_users" ADD CONSTRAINT "applied_legacy_users_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE SET NULL;

CREATE INDEX applied_legacy_members_by_address ON internal.applied_legacy_members USING btree (address);

CREATE INDEX applied_legacy_users_by_person ON internal.applied_legacy_users USING btree (person_id);

CREATE TRIGGER remember_deleted_shop BEFORE DELETE ON public.stores FOR EACH ROW EXECUTE FUNCTION internal.remember_deleted_shop();

REVOKE ALL ON FUNCTION "internal"."change_license"(uuid, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."import_legacy_user"(text, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."maintenance_state"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember_deleted_shop"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."replace_legacy_copy"(jsonb, jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."begin_maintenance"(text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."begin_maintenance"(text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."count_owner_mails"(integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."count_owner_mails"(integer) TO "service_role";

REVOKE ALL ON FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."lease_credentials"(uuid, uuid, integer, boolean, timestamp with time zone, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_upkeep_batch"(text, timestamp with time zone, integer, text) TO "service_role";

RESET check_function_bodies;
