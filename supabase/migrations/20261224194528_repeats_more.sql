SET check_function_bodies = off;

DROP FUNCTION "public"."get_version"(uuid, bigint);

CREATE OR REPLACE FUNCTION internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_repeat jsonb;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := coalesce(
    internal.idempotency_hash(p_caller, p_entry -> 'idempotency'),
    encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex')
  );
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  v_repeat := case
    when p_entry ? 'idempotency' then internal.recall_change(v_lease, p_caller, p_entry -> 'idempotency', v_latest.id)
    when p_entry ? 'base' then jsonb_build_object('answer', internal.answer_to_same_values(v_lease, p_entry ->> 'base'))
    else '{}'
  end;
  select (interrupted_request = request or v_repeat ->> 'earlier' = 'in_doubt') is true into v_was_interrupted
  from internal.entry_leases where store_id = p_store_id and entry_key = v_lease.entry_key;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    'answer', null
  ) || v_repeat;
end;
$function$;

CREATE OR REPLACE FUNCTION public.get_version(p_store_id uuid, p_id bigint, p_restore jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_version internal.entry_versions;
begin
  select * into v_version from internal.entry_versions where store_id = p_store_id and id = p_id;
  if not found then
    select version.* into v_version
    from internal.idempotency_keys as kept join internal.entry_versions as version on version.id = (outcome ->> 'version_id')::bigint
    where key_hash = internal.idempotency_hash(jsonb_populate_record(null::internal.caller, p_restore), p_restore)
      and kept.expires_at > now() and store_id = p_store_id;
  end if;
  if not found then perform internal.refuse('VERSION_NOT_FOUND'); end if;
  return internal.describe_version(v_version) || jsonb_build_object(
    'metaobject', v_version.metaobject,
    'previous_id', (
      select max(id) from internal.entry_versions where store_id = p_store_id and entry_key = v_version.entry_key and id < p_id
    )
  );
end;
$function$;

REVOKE ALL ON FUNCTION public.get_version(uuid, bigint, jsonb) FROM anon, authenticated, service_role;

REVOKE ALL ON FUNCTION "public"."get_version"(uuid, bigint, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."get_version"(uuid, bigint, jsonb) TO "service_role";

RESET check_function_bodies;
