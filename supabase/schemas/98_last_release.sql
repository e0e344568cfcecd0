-- Only the last release's edge functions call these. They meet this schema while a deploy is under way, so each stays
-- until the next release has been named.
create function public.record_metaobject_save(
  p_store_id uuid, p_actor jsonb, p_details jsonb, p_metaobject text default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.log_activity(
    p_store_id, 'metaobject.saved', (p_actor ->> 'kind')::public.actor_kind, p_actor ->> 'name', p_details
  );
  return to_jsonb(internal.queue_change(p_store_id, p_metaobject, p_actor ->> 'key', false));
end;
$$;

create function public.finish_install(p_staff jsonb, p_lease_id uuid, p_key jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_has_new_key boolean := public.take_first_key(p_staff, p_key);
  v_caller internal.caller := internal.identify_staff(p_staff);
begin
  perform public.release_install(p_staff ->> 'shopify_domain', p_lease_id);
  return jsonb_build_object('has_new_key', v_has_new_key, 'session', internal.describe_session(v_caller));
end;
$$;
