SET check_function_bodies = off;

DROP VIEW "internal"."connections";

CREATE OR REPLACE FUNCTION internal.describe_store(p_store public.stores)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    select to_jsonb(connection) || internal.domains_of(p_store.id) || jsonb_build_object(
      'owner_email', internal.email_of(p_store.owner_id), 'installed_at', p_store.installed_at
    )
    from internal.connections as connection
    where store_id = p_store.id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_links_of_old_address()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if old.email <> new.email then
    delete from auth.one_time_tokens where user_id = new.id;
    new.confirmation_token := '';
    new.recovery_token := '';
    new.reauthentication_token := '';
    new.email_change := '';
    new.email_change_token_current := '';
    new.email_change_token_new := '';
    new.email_change_confirm_status := 0;
  end if;
  return new;
end;
$function$;

CREATE OR REPLACE FUNCTION public.cancel_email_change(p_caller jsonb, p_new_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_cancelled boolean;
begin
  update auth.users set
    email_change = '', email_change_token_current = '', email_change_token_new = '', email_change_confirm_status = 0
  where id = v_caller.user_id and internal.address_of(email_change) = internal.address_of(p_new_email);
  v_cancelled := found;
  delete from auth.one_time_tokens
  where v_cancelled and user_id = v_caller.user_id
    and token_type in ('email_change_token_current', 'email_change_token_new');
  return internal.answer(v_caller, jsonb_build_object(
    'cancelled', v_cancelled, 'email', (select email from auth.users where id = v_caller.user_id)
  ));
end;
$function$;

REVOKE ALL ON FUNCTION public.cancel_email_change(jsonb, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.list_connections(p_caller jsonb, p_domains jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_mine uuid[] := array(select store_id from internal.store_roles(v_caller.person_id) where status = 'active');
  v_wanted uuid[] := array(
    select unnest(case
      when internal.proven_store(spellings ->> 0) is not null then array[internal.proven_store(spellings ->> 0)]
      else internal.stores_that_typed(array(select jsonb_array_elements_text(spellings)), v_mine)
    end)
    from jsonb_array_elements(p_domains) as spellings
  );
begin
  return internal.answer(v_caller, jsonb_build_object('connections', array(
    select to_jsonb(connection) - 'store_id' || jsonb_build_object(
      'role', mine.role, 'domains', internal.domains_of(store_id) -> 'domains'
    )
    from internal.store_roles(v_caller.person_id) as mine
    join internal.connections as connection using (store_id)
    -- An ID token is for one shop, whatever else its person may open.
    where mine.status = 'active' and mine.store_id = coalesce(v_caller.store_id, mine.store_id)
      and (p_domains is null or mine.store_id = any (v_wanted))
    order by connection.domain
  )));
end;
$function$;

CREATE VIEW "internal"."connections" WITH (security_invoker=true) AS  SELECT store.id AS store_id,
    store.domain,
    store.shopify_domain,
    store.name,
    (credentials.store_id IS NOT NULL) AS connected,
    COALESCE(credentials.needs_reconnect, false) AS needs_reconnect,
    credentials.last_validated_at,
    COALESCE(credentials.is_held, false) AS held,
    credentials.scopes,
    internal.license_of(store.owner_id) AS license,
    ( SELECT organizations.slug
           FROM public.organizations
          WHERE (organizations.id = store.organization_id)) AS organization,
    ( SELECT count(*) AS count
           FROM internal.partner_connections
          WHERE ((partner_connections.store_id = store.id) AND (partner_connections.request_expires_at > now()))) AS partner_requests,
    credentials.token_kind,
    store.disconnected_at,
    store.uninstalled_at,
    store.redacted_at
   FROM (public.stores store
     LEFT JOIN public.store_shopify_credentials credentials ON ((credentials.store_id = store.id)));;

CREATE TRIGGER kustomizer_address_changed BEFORE UPDATE ON auth.users FOR EACH ROW EXECUTE FUNCTION internal.end_links_of_old_address();

REVOKE ALL ON FUNCTION "internal"."end_links_of_old_address"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."cancel_email_change"(jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."cancel_email_change"(jsonb, text) TO "service_role";

RESET check_function_bodies;
