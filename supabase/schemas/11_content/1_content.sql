-- All that an editor request needs, in one call: caller, rate limit, store, role, licence and credentials.
create function public.open_store(
  p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
  v_license jsonb;
  v_syncs boolean := false;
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
  if p_role > 'reader' then
    v_syncs := exists (select from internal.syncing_connections where store_id = (v_access.store).id);
  end if;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key),
    'syncs', v_syncs,
    'credentials', case when p_with_credentials then internal.credentials_of((v_access.store).id) end
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- `p_action` is `saved` or `deleted`. Given the metaobject, the change is queued for the partners that sync, and their
-- connections are returned.
create function public.record_content_change(
  p_store_id uuid, p_actor jsonb, p_action text, p_details jsonb, p_metaobject text default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.log_activity(
    p_store_id, 'metaobject.' || p_action, (p_actor ->> 'kind')::public.actor_kind, p_actor ->> 'name', p_details
  );
  if p_metaobject is null then return '[]'; end if;
  return to_jsonb(internal.queue_change(p_store_id, p_metaobject, p_actor ->> 'key', p_action = 'deleted'));
end;
$$;

-- The types that were lately saved through us, newest first, each with the handle of its latest save.
create function public.list_saved_types(p_store_id uuid, p_limit integer) returns jsonb
language plpgsql stable security definer set search_path = '' as $$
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
$$;
