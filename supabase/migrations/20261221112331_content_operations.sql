DROP VIEW "internal"."syncing_connections";

DROP FUNCTION "internal"."queue_change"(uuid, text, text);

DROP FUNCTION "internal"."queue_delivery"(uuid, public.partner_event, text, boolean);

DROP FUNCTION "public"."lease_install"(jsonb, integer, uuid);

DROP FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text);

ALTER TABLE "internal"."install_leases" DROP COLUMN "is_first_install";

CREATE TABLE "internal"."owed_first_keys" ("shopify_domain" text NOT NULL, CONSTRAINT "owed_first_keys_pkey" PRIMARY KEY (shopify_domain));

ALTER TABLE "internal"."owed_first_keys" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."partner_deliveries" ADD COLUMN "is_deletion" boolean NOT NULL DEFAULT false;

ALTER TABLE "internal"."partners" ADD COLUMN "syncs_deletions" boolean NOT NULL DEFAULT false;

CREATE OR REPLACE FUNCTION internal.add_partner(p_partner jsonb, p_hmac_key jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_partner internal.partners := jsonb_populate_record(
    null::internal.partners,
    jsonb_build_object('id', gen_random_uuid(), 'created_at', now(), 'syncs_deletions', false) || p_partner
  );
begin
  insert into internal.partners select (v_partner).* on conflict (slug) do nothing;
  if not found then
    perform internal.refuse('VALIDATION_ERROR', jsonb_build_object(
      'message', format('The id %s is taken. Choose another, or use `partner update`.', v_partner.slug)
    ));
  end if;
  perform internal.set_partner_secret(p_hmac_key, p_partner_id => v_partner.id);
  return internal.describe_partner(v_partner);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_session(p_caller internal.caller)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  if p_caller.rate_key is null then perform internal.refuse('AUTHENTICATION_REQUIRED'); end if;
  return (
    select jsonb_build_object(
      'domain', store.domain,
      'shopify_domain', store.shopify_domain,
      'name', store.name,
      'is_owned', store.owner_id is not null,
      'email', p_caller.email,
      'role', member.role,
      'status', member.status,
      'credentials', internal.credentials_of(store.id),
      'is_owed_key', exists (select from internal.owed_first_keys where shopify_domain = store.shopify_domain)
    )
    from public.stores as store
    left join internal.store_roles(null, p_caller.email, store.id) as member on true
    where store.id = p_caller.store_id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.forget_first_key()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  delete from internal.owed_first_keys where shopify_domain = new.shopify_domain;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.partner_json(p internal.partners)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return jsonb_build_object(
    'id', p.id, 'slug', p.slug, 'name', p.name, 'connect_mode', p.connect_mode, 'secret_hash', p.secret_hash,
    'hmac_key', (select internal.secret_json(secret) from internal.partner_secrets as secret where partner_id = p.id),
    'base_url', p.base_url, 'syncs_deletions', p.syncs_deletions,
    'paths', jsonb_build_object(
      'connect', p.connect_path, 'verify', p.verify_path, 'approved', p.approved_path,
      'disconnect', p.disconnect_path, 'sync', p.sync_path
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.queue_change(p_store_id uuid, p_metaobject text, p_actor_key text, p_is_deletion boolean)
 RETURNS uuid[]
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_ids uuid[] := array(
    select id from internal.syncing_connections as c
    where store_id = p_store_id
      and (not p_is_deletion or (select syncs_deletions from internal.partners where id = c.partner_id))
    order by id for no key update
  );
begin
  perform internal.queue_delivery(
    id, 'sync', p_metaobject, p_actor_key is not distinct from 'partner_token:' || id, p_is_deletion
  )
  from unnest(v_ids) as id;
  return v_ids;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.queue_delivery(p_connection_id uuid, p_event public.partner_event, p_metaobject text DEFAULT NULL::text, p_is_own_change boolean DEFAULT false, p_is_deletion boolean DEFAULT false)
 RETURNS uuid
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_id uuid;
begin
  update internal.partner_connections set deliver_at = coalesce(case when p_event = 'sync' then deliver_at end, now())
  where id = p_connection_id;
  insert into internal.partner_deliveries (connection_id, event, metaobject, is_own_change, is_deletion)
  values (p_connection_id, p_event, p_metaobject, p_is_own_change, p_is_deletion)
  returning id into v_id;
  return v_id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.update_partner(p_slug text, p_changes jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  p internal.partners := jsonb_populate_record(internal.lock_partner(p_slug), p_changes);
begin
  update internal.partners set
    name = p.name, email = p.email, logo = p.logo, connect_mode = p.connect_mode, permission = p.permission,
    base_url = p.base_url, connect_path = p.connect_path, verify_path = p.verify_path,
    approved_path = p.approved_path, disconnect_path = p.disconnect_path, sync_path = p.sync_path,
    syncs_deletions = p.syncs_deletions
  where slug = p_slug
  returning * into p;
  return internal.describe_partner(p);
end;
$function$;

CREATE OR REPLACE FUNCTION public.finish_install(p_staff jsonb, p_lease_id uuid, p_key jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_has_new_key boolean := public.take_first_key(p_staff, p_key);
  v_caller internal.caller := internal.identify_staff(p_staff);
begin
  perform public.release_install(p_staff ->> 'shopify_domain', p_lease_id);
  return jsonb_build_object('has_new_key', v_has_new_key, 'session', internal.describe_session(v_caller));
end;
$function$;

CREATE OR REPLACE FUNCTION public.lease_install(p_staff jsonb, p_seconds integer, p_dead_version uuid DEFAULT NULL::uuid, p_for_editor boolean DEFAULT false)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_shop text := p_staff ->> 'shopify_domain';
  v_store public.stores := internal.lock_shop(null, array[v_shop]);
  v_caller internal.caller := internal.identify_staff(p_staff);
  v_lease_id uuid;
begin
  if (p_for_editor and v_store.disconnected_at is not null and v_store.uninstalled_at is null) or exists (
    select from public.store_shopify_credentials
    where store_id = v_store.id and (p_for_editor or (not needs_reconnect and version is distinct from p_dead_version))
  ) then
    return jsonb_build_object('session', internal.describe_session(v_caller));
  end if;

  insert into internal.install_leases as held (shopify_domain, expires_at)
  values (v_shop, now() + make_interval(secs => p_seconds))
  on conflict (shopify_domain) do update set lease_id = excluded.lease_id, expires_at = excluded.expires_at
    where held.expires_at <= now()
  returning lease_id into v_lease_id;

  if found and v_store.installed_at is null and (p_for_editor or (internal.known_staff(p_staff)).account_owner) then
    insert into internal.owed_first_keys values (v_shop) on conflict do nothing;
  end if;
  return jsonb_build_object('lease_id', v_lease_id);
end;
$function$;

REVOKE ALL ON FUNCTION public.lease_install(jsonb, integer, uuid, boolean) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.list_saved_types(p_store_id uuid, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  return to_jsonb(array(
    select jsonb_build_object('type', type, 'handle', (array_agg(handle order by id desc))[1])
    from (
      select id, details ->> 'type' as type, details ->> 'handle' as handle
      from public.store_activity where store_id = p_store_id and action = 'metaobject.saved'
      order by id desc limit 10000
    ) as saves
    group by type
    order by max(id) desc
    limit p_limit
  ));
end;
$function$;

REVOKE ALL ON FUNCTION public.list_saved_types(uuid, integer) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_content_change(p_store_id uuid, p_actor jsonb, p_action text, p_details jsonb, p_metaobject text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.log_activity(
    p_store_id, 'metaobject.' || p_action, (p_actor ->> 'kind')::public.actor_kind, p_actor ->> 'name', p_details
  );
  if p_metaobject is null then return '[]'; end if;
  return to_jsonb(internal.queue_change(p_store_id, p_metaobject, p_actor ->> 'key', p_action = 'deleted'));
end;
$function$;

REVOKE ALL ON FUNCTION public.record_content_change(uuid, jsonb, text, jsonb, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_metaobject_save(p_store_id uuid, p_actor jsonb, p_details jsonb, p_metaobject text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE sql
 SECURITY DEFINER
 SET search_path TO ''
RETURN public.record_content_change(p_store_id, p_actor, 'saved'::text, p_details, p_metaobject);

REVOKE ALL ON FUNCTION public.record_metaobject_save(uuid, jsonb, jsonb, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.release_install(p_shopify_domain text, p_lease_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := internal.lock_shop(null, array[p_shopify_domain]);
begin
  delete from internal.install_leases where shopify_domain = p_shopify_domain and lease_id = p_lease_id;
  if found and v_store.installed_at is null then
    delete from internal.owed_first_keys where shopify_domain = p_shopify_domain;
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION public.take_first_key(p_staff jsonb, p_key jsonb)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := internal.lock_shop(null, array[p_staff ->> 'shopify_domain']);
  v_caller internal.caller := internal.identify_staff(p_staff);
  v_session jsonb := internal.describe_session(v_caller);
begin
  delete from internal.owed_first_keys
  where shopify_domain = v_store.shopify_domain and (internal.known_staff(p_staff)).account_owner;
  if found and (v_session ->> 'role' = 'owner' or v_session -> 'is_owned' = 'false')
    and not exists (select from internal.store_api_keys where store_id = v_store.id)
  then
    perform internal.add_api_key(v_store.id, v_caller, p_key);
    return true;
  end if;
  return false;
end;
$function$;

REVOKE ALL ON FUNCTION public.take_first_key(jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.take_partner_delivery(p_connection_id uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_connection internal.partner_connections;
begin
  update internal.partner_connections set lease_id = gen_random_uuid(), lease_expires_at = now() + interval '30 seconds'
  where id = p_connection_id and deliver_at <= clock_timestamp() and coalesce(lease_expires_at <= now(), true)
  returning * into v_connection;
  if not found then return null; end if;

  return (
    select jsonb_build_object(
      'id', delivery.id, 'lease_id', v_connection.lease_id, 'event', delivery.event,
      'metaobject', delivery.metaobject, 'is_own_change', delivery.is_own_change, 'is_deletion', delivery.is_deletion,
      'shop_domain', (select shopify_domain from public.stores where id = v_connection.store_id),
      'partner', (select internal.partner_json(p) from internal.partners as p where id = v_connection.partner_id),
      -- Ours with an approval, and the partner's own with a change.
      'token', (
        select internal.secret_json(secret) from internal.partner_secrets as secret
        where delivery_id = delivery.id or (delivery.event = 'sync' and connection_id = p_connection_id)
      )
    )
    from internal.partner_deliveries as delivery
    where connection_id = p_connection_id
    order by position
    limit 1
  );
end;
$function$;

CREATE VIEW "internal"."syncing_connections" WITH (security_invoker=true) AS  SELECT id,
    store_id,
    partner_id
   FROM internal.partner_connections c
  WHERE ((status = 'active'::public.partner_status) AND (EXISTS ( SELECT
           FROM internal.partners
          WHERE ((partners.id = c.partner_id) AND (partners.sync_path IS NOT NULL)))));;

CREATE TRIGGER forget_first_key AFTER UPDATE OF last_uninstall_at ON public.stores FOR EACH ROW WHEN ((new.uninstalled_at IS NOT NULL)) EXECUTE FUNCTION internal.forget_first_key();

REVOKE ALL ON FUNCTION "internal"."forget_first_key"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."queue_change"(uuid, text, text, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."queue_delivery"(uuid, public.partner_event, text, boolean, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."lease_install"(jsonb, integer, uuid, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."lease_install"(jsonb, integer, uuid, boolean) TO "service_role";

REVOKE ALL ON FUNCTION "public"."list_saved_types"(uuid, integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."list_saved_types"(uuid, integer) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_content_change"(uuid, jsonb, text, jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_content_change"(uuid, jsonb, text, jsonb, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_first_key"(jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_first_key"(jsonb, jsonb) TO "service_role";
