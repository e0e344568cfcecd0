-- All that an editor request needs, in one call: caller, rate limit, store, role, licence and credentials. For a
-- change, `p_entry` asks for the entry's lease too.
create function public.open_store(
  p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean, p_entry jsonb default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller, p_in_turn => false);
  v_access internal.access;
  v_stored public.store_shopify_credentials;
  v_license jsonb;
  v_credentials jsonb;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  select * into v_stored from public.store_shopify_credentials where store_id = (v_access.store).id;
  if v_stored.is_held then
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
  v_credentials := case when p_with_credentials then internal.credentials_json(v_stored) end;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'shopify_domain', (v_access.store).shopify_domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key, 'id', v_caller.person_id),
    'entry', case when p_entry is not null and v_credentials is not null then
      internal.lease_entry((v_access.store).id, v_caller, p_entry)
    end,
    'credentials', v_credentials
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.record_found_entry(p_lease jsonb, p_version jsonb) returns void
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.add_version(p_version || p_lease || '{"actor_kind": "shopify", "request": null}');
end;
$$;

-- Records a change that Shopify has taken, and ends its lease. Returns the partners' connections that it is queued for.
create function public.record_entry_change(
  p_lease jsonb, p_actor jsonb, p_details jsonb, p_version jsonb, p_is_unchanged boolean, p_found_deleted boolean,
  p_after_seconds integer
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_store_id uuid := p_lease ->> 'store_id';
  v_actor_kind public.actor_kind := p_actor ->> 'kind';
  v_is_deletion boolean := p_version ->> 'action' = 'deleted';
  v_version_id bigint;
begin
  perform internal.log_activity(
    v_store_id, case when v_is_deletion then 'metaobject.deleted' else 'metaobject.saved' end, v_actor_kind,
    p_actor ->> 'name', p_details
  );
  -- Only now, since a type that the token cannot reach looks like a deletion until a write succeeds.
  if p_found_deleted then
    perform internal.add_version(
      to_jsonb(latest) - '{actor,actor_id,status,revision,request}'::text[] || '{"action": "deleted", "actor_kind": "shopify"}'
    )
    from (
      select * from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key'
      order by id desc limit 1
    ) as latest;
  end if;
  if p_is_unchanged then
    select max(id) into v_version_id from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key';
  else
    v_version_id := internal.add_version(
      p_version || p_lease || jsonb_build_object('actor_kind', v_actor_kind, 'actor', p_actor -> 'name', 'actor_id', p_actor -> 'id')
    );
  end if;
  perform internal.end_lease(p_lease, p_after_seconds);
  perform internal.remember(p_lease ->> 'request', jsonb_build_object('version_id', v_version_id));
  return to_jsonb(internal.queue_change(
    v_store_id, case when v_is_deletion then p_details::text else p_version ->> 'metaobject' end, p_actor ->> 'key', v_is_deletion
  ));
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
