SET check_function_bodies = off;

DROP FUNCTION "public"."open_store"(jsonb, text[], public.member_role, boolean);

DROP FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text);

DROP FUNCTION "public"."record_content_change"(uuid, jsonb, text, jsonb, text);

CREATE TABLE "internal"."entry_leases" ("store_id" uuid NOT NULL, "entry_key" text NOT NULL, "lease_id" uuid, "request" text NOT NULL, "interrupted_request" text, "expires_at" timestamp with time zone NOT NULL, CONSTRAINT "entry_leases_pkey" PRIMARY KEY (store_id, entry_key));

ALTER TABLE "internal"."entry_leases" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."entry_versions" ("id" bigint GENERATED ALWAYS AS IDENTITY NOT NULL, "store_id" uuid NOT NULL, "entry_key" text NOT NULL, "type" text NOT NULL, "handle" text NOT NULL, "display_name" text NOT NULL, "action" text NOT NULL, "actor_kind" public.actor_kind NOT NULL, "actor" text, "status" text, "revision" text, "metaobject" text NOT NULL, "request" text, "created_at" timestamp with time zone NOT NULL DEFAULT clock_timestamp(), "expires_at" timestamp with time zone, CONSTRAINT "entry_versions_action_check" CHECK ((action = ANY (ARRAY['saved'::text, 'published'::text, 'unpublished'::text, 'restored'::text, 'deleted'::text, 'found'::text]))), CONSTRAINT "entry_versions_check" CHECK (((revision IS NULL) = (action = 'deleted'::text))), CONSTRAINT "entry_versions_pkey" PRIMARY KEY (id));

ALTER TABLE "internal"."entry_versions" ENABLE ROW LEVEL SECURITY;

CREATE UNLOGGED TABLE "internal"."entry_waiters" ("store_id" uuid NOT NULL, "entry_key" text NOT NULL, "lease_id" uuid NOT NULL, "waiting_since" timestamp with time zone NOT NULL DEFAULT now(), "expires_at" timestamp with time zone NOT NULL DEFAULT (now() + '00:00:05'::interval), CONSTRAINT "entry_waiters_pkey" PRIMARY KEY (store_id, entry_key, lease_id));

ALTER TABLE "internal"."entry_waiters" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."history_sizes" ("store_id" uuid NOT NULL, "at_most_bytes" bigint NOT NULL, CONSTRAINT "history_sizes_pkey" PRIMARY KEY (store_id));

ALTER TABLE "internal"."history_sizes" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."entry_versions" ADD COLUMN "bytes" integer GENERATED ALWAYS AS (octet_length(metaobject)) STORED NOT NULL;

CREATE OR REPLACE FUNCTION internal.add_version(p_version jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v internal.entry_versions := jsonb_populate_record(null::internal.entry_versions, p_version);
begin
  insert into internal.entry_versions (
    store_id, entry_key, type, handle, display_name, action, actor_kind, actor, status, revision, metaobject, request
  ) values (
    v.store_id, v.entry_key, v.type, v.handle, v.display_name, v.action, v.actor_kind, v.actor, v.status, v.revision,
    v.metaobject, v.request
  ) returning bytes into v.bytes;
  perform internal.bound_history(v);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.admit(p_caller jsonb)
 RETURNS internal.caller
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller;
begin
  case p_caller ->> 'kind'
    when 'user' then v_caller := internal.identify_user((p_caller ->> 'user_id')::uuid, p_caller ->> 'session_id');
    when 'service' then v_caller := internal.identify_service(p_caller ->> 'email');
    when 'staff' then v_caller := internal.identify_staff(p_caller);
    when 'api_key' then v_caller := internal.identify_api_key(p_caller ->> 'hash');
    when 'partner' then v_caller := internal.identify_partner_token(p_caller ->> 'hash');
    when 'partner_app' then v_caller := internal.identify_partner_app(p_caller ->> 'slug');
  end case;

  if v_caller.rate_key is null then
    perform internal.refuse('AUTHENTICATION_REQUIRED');
  elsif v_caller.kind = 'user' and v_caller.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED');
  end if;
  -- A request that calls again brings its `rate` along, and is not counted again.
  v_caller.rate := coalesce(p_caller -> 'rate', internal.count_request(v_caller.rate_key, (p_caller ->> 'rate_limit')::integer));
  return v_caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.bound_history(p_added internal.entry_versions)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.describe_version(v internal.entry_versions)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN jsonb_build_object('id', (v).id, 'handle', jsonb_build_object('type', (v).type, 'handle', (v).handle), 'displayName', (v).display_name, 'status', (v).status, 'action', (v).action, 'actor_kind', (v).actor_kind, 'actor', (v).actor, 'created_at', (v).created_at);

CREATE OR REPLACE FUNCTION internal.erase_history()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  delete from internal.history_sizes where store_id = new.id;
  delete from internal.entry_versions where store_id = new.id;
  delete from internal.entry_leases where store_id = new.id;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex');
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select (interrupted_request = request) is true into v_was_interrupted from internal.entry_leases
  where store_id = p_store_id and entry_key = v_lease.entry_key;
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
        and p_entry ? 'base' and created_at > now() - interval '1 hour'
        and not exists (
          select from internal.entry_versions
          where store_id = p_store_id and entry_key = v_lease.entry_key and id > answered.id
            and revision is not distinct from p_entry ->> 'base'
        )
      order by id desc limit 1
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_entry(p_lease internal.entry_leases)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION public.get_version(p_store_id uuid, p_id bigint)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_version internal.entry_versions;
begin
  select * into v_version from internal.entry_versions where store_id = p_store_id and id = p_id;
  if not found then perform internal.refuse('VERSION_NOT_FOUND'); end if;
  return internal.describe_version(v_version) || jsonb_build_object(
    'metaobject', v_version.metaobject,
    'previous_id', (
      select max(id) from internal.entry_versions where store_id = p_store_id and entry_key = v_version.entry_key and id < p_id
    )
  );
end;
$function$;

REVOKE ALL ON FUNCTION public.get_version(uuid, bigint) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.list_versions(p_store_id uuid, p_only_deleted boolean, p_limit integer, p_entry_key text DEFAULT NULL::text, p_before bigint DEFAULT NULL::bigint)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
 SET plan_cache_mode TO 'force_custom_plan'
AS $function$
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
$function$;

REVOKE ALL ON FUNCTION public.list_versions(uuid, boolean, integer, text, bigint) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.open_store(p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean, p_entry jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
  v_license jsonb;
  v_credentials jsonb;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  if internal.is_held((v_access.store).id) then
    perform internal.refuse('OWNERSHIP_UNCONFIRMED');
  end if;
  v_license := internal.license_of((v_access.store).owner_id);
  if (v_access.store).owner_id is null then
    perform internal.refuse(
      'LICENSE_EXPIRED',
      '{"message": "This store has no owner, and so no licence. The shop''s account owner can take it by opening the app."}'
    );
  elsif v_license -> 'active' is distinct from 'true' then
    perform internal.refuse('LICENSE_EXPIRED');
  end if;
  v_credentials := case when p_with_credentials then internal.credentials_of((v_access.store).id) end;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'shopify_domain', (v_access.store).shopify_domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key),
    -- For the last release's functions alone, which then send the saved entry to `record_metaobject_save`.
    'syncs', true,
    'entry', case when p_entry is not null and v_credentials is not null then
      internal.lease_entry((v_access.store).id, v_caller, p_entry)
    end,
    'credentials', v_credentials
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.open_store(jsonb, text[], public.member_role, boolean, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_entry_change(p_lease jsonb, p_actor jsonb, p_details jsonb, p_version jsonb, p_is_unchanged boolean, p_found_deleted boolean, p_after_seconds integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store_id uuid := p_lease ->> 'store_id';
  v_actor_kind public.actor_kind := p_actor ->> 'kind';
  v_is_deletion boolean := p_version ->> 'action' = 'deleted';
begin
  perform internal.log_activity(
    v_store_id, case when v_is_deletion then 'metaobject.deleted' else 'metaobject.saved' end, v_actor_kind,
    p_actor ->> 'name', p_details
  );
  -- Only now, since a type that the token cannot reach looks like a deletion until a write succeeds.
  if p_found_deleted then
    perform internal.add_version(
      to_jsonb(latest) - '{actor,status,revision,request}'::text[] || '{"action": "deleted", "actor_kind": "shopify"}'
    )
    from (
      select * from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key'
      order by id desc limit 1
    ) as latest;
  end if;
  if not p_is_unchanged then
    perform internal.add_version(p_version || p_lease || jsonb_build_object('actor_kind', v_actor_kind, 'actor', p_actor -> 'name'));
  end if;
  perform public.release_entry(p_lease, false, p_after_seconds);
  update internal.entry_leases set interrupted_request = null
  where store_id = v_store_id and entry_key = p_lease ->> 'entry_key' and interrupted_request is not null;
  return to_jsonb(internal.queue_change(
    v_store_id, case when v_is_deletion then p_details::text else p_version ->> 'metaobject' end, p_actor ->> 'key', v_is_deletion
  ));
end;
$function$;

REVOKE ALL ON FUNCTION public.record_entry_change(jsonb, jsonb, jsonb, jsonb, boolean, boolean, integer) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_found_entry(p_lease jsonb, p_version jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.add_version(p_version || p_lease || '{"actor_kind": "shopify"}');
end;
$function$;

REVOKE ALL ON FUNCTION public.record_found_entry(jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_metaobject_save(p_store_id uuid, p_actor jsonb, p_details jsonb, p_metaobject text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.log_activity(
    p_store_id, 'metaobject.saved', (p_actor ->> 'kind')::public.actor_kind, p_actor ->> 'name', p_details
  );
  return to_jsonb(internal.queue_change(p_store_id, p_metaobject, p_actor ->> 'key', false));
end;
$function$;

REVOKE ALL ON FUNCTION public.record_metaobject_save(uuid, jsonb, jsonb, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.release_entry(p_lease jsonb, p_may_have_written boolean, p_after_seconds integer)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases
  set lease_id = case when p_may_have_written then lease_id end, expires_at = now() + make_interval(secs => p_after_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
end;
$function$;

REVOKE ALL ON FUNCTION public.release_entry(jsonb, boolean, integer) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.renew_entry_lease(p_lease jsonb, p_seconds integer)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set expires_at = now() + make_interval(secs => p_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
  return found;
end;
$function$;

REVOKE ALL ON FUNCTION public.renew_entry_lease(jsonb, integer) FROM anon, authenticated, service_role;

ALTER TABLE "internal"."entry_leases" ADD CONSTRAINT "entry_leases_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "internal"."entry_versions" ADD CONSTRAINT "entry_versions_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "internal"."history_sizes" ADD CONSTRAINT "history_sizes_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

CREATE INDEX entry_versions_by_entry ON internal.entry_versions USING btree (store_id, entry_key, id);

CREATE INDEX entry_versions_by_expiry ON internal.entry_versions USING btree (expires_at) WHERE (expires_at IS NOT NULL);

CREATE INDEX entry_versions_by_store ON internal.entry_versions USING btree (store_id, id) INCLUDE (bytes);

CREATE INDEX entry_versions_deleted ON internal.entry_versions USING btree (store_id, id) WHERE (action = 'deleted'::text);

CREATE TRIGGER erase_history AFTER UPDATE OF redacted_at ON public.stores FOR EACH ROW WHEN ((new.redacted_at IS NOT NULL)) EXECUTE FUNCTION internal.erase_history();

REVOKE ALL ON FUNCTION "internal"."add_version"(jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."bound_history"(internal.entry_versions) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_version"(internal.entry_versions) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."erase_history"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lease_entry"(uuid, internal.caller, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."take_entry"(internal.entry_leases) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."get_version"(uuid, bigint) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."get_version"(uuid, bigint) TO "service_role";

REVOKE ALL ON FUNCTION "public"."list_versions"(uuid, boolean, integer, text, bigint) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."list_versions"(uuid, boolean, integer, text, bigint) TO "service_role";

REVOKE ALL ON FUNCTION "public"."open_store"(jsonb, text[], public.member_role, boolean, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."open_store"(jsonb, text[], public.member_role, boolean, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_entry_change"(jsonb, jsonb, jsonb, jsonb, boolean, boolean, integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_entry_change"(jsonb, jsonb, jsonb, jsonb, boolean, boolean, integer) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_found_entry"(jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_found_entry"(jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."release_entry"(jsonb, boolean, integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."release_entry"(jsonb, boolean, integer) TO "service_role";

REVOKE ALL ON FUNCTION "public"."renew_entry_lease"(jsonb, integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."renew_entry_lease"(jsonb, integer) TO "service_role";

RESET check_function_bodies;

insert into internal.retention values
  ('internal.entry_versions', '0'), ('internal.entry_leases', '1 hour'), ('internal.entry_waiters', '1 minute');
