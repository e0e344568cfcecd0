-- The operator's commands. Each answers with the partner as it now stands, and with no secret.
create function internal.describe_partner(p internal.partners) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return to_jsonb(p) - '{id,slug,secret_hash,logo,deactivated_at}'::text[] || (
    select jsonb_build_object(
      'partner_id', p.slug, 'active', p.deactivated_at is null, 'has_logo', p.logo is not null,
      'connections', count(*) filter (where status = 'active'),
      'failing_connections', count(*) filter (where failures > 0)
    )
    from internal.partner_connections where partner_id = p.id
  );
end;
$$;

create function internal.list_partners() returns jsonb
language sql stable set search_path = ''
return to_jsonb(array(select internal.describe_partner(p) from internal.partners as p order by slug));

create function internal.add_partner(p_partner jsonb, p_hmac_key jsonb default null) returns jsonb
language plpgsql set search_path = '' as $$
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
$$;

create function internal.lock_partner(p_slug text) returns internal.partners
language plpgsql set search_path = '' as $$
declare
  v_partner internal.partners;
begin
  select * into v_partner from internal.partners where slug = p_slug for no key update;
  if not found then
    perform internal.refuse('PARTNER_NOT_FOUND', jsonb_build_object(
      'message', format('No partner has the id %s. `partner list` shows them all.', p_slug)
    ));
  end if;
  return v_partner;
end;
$$;

-- Changes the columns that `p_changes` names.
create function internal.update_partner(p_slug text, p_changes jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_before internal.partners := internal.lock_partner(p_slug);
  p internal.partners := jsonb_populate_record(v_before, p_changes);
begin
  -- Whoever began a handshake agreed to the earlier terms.
  if internal.partner_terms(p, null) <> internal.partner_terms(v_before, null) then
    update internal.partner_connections set nonce_hash = null, nonce_expires_at = null where id = any (array(
      select id from internal.partner_connections where partner_id = p.id and nonce_hash is not null order by id for no key update
    ));
  end if;
  update internal.partners set
    name = p.name, email = p.email, logo = p.logo, connect_mode = p.connect_mode, permission = p.permission,
    base_url = p.base_url, connect_path = p.connect_path, verify_path = p.verify_path,
    approved_path = p.approved_path, disconnect_path = p.disconnect_path, sync_path = p.sync_path,
    syncs_deletions = p.syncs_deletions
  where slug = p_slug
  returning * into p;
  return internal.describe_partner(p);
end;
$$;

-- Takes the new secret in both forms, and keeps the one that the mode needs.
create function internal.rotate_partner_secret(
  p_slug text, p_secret_hash text, p_hmac_key jsonb, p_auth_mode public.partner_auth_mode default null
) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_partner internal.partners := internal.lock_partner(p_slug);
  v_mode public.partner_auth_mode := coalesce(p_auth_mode, v_partner.auth_mode);
begin
  update internal.partners set auth_mode = v_mode, secret_hash = case v_mode when 'secret' then p_secret_hash end
  where id = v_partner.id
  returning * into v_partner;
  perform internal.set_partner_secret(case v_mode when 'hmac' then p_hmac_key end, p_partner_id => v_partner.id);
  return internal.describe_partner(v_partner);
end;
$$;

-- Deactivating ends every connection. Reactivating restores none: each merchant must agree again.
create function internal.set_partner_active(p_slug text, p_active boolean) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_partner internal.partners := internal.lock_partner(p_slug);
begin
  update internal.partners set deactivated_at = case when not p_active then coalesce(deactivated_at, now()) end
  where id = v_partner.id
  returning * into v_partner;
  if not p_active then
    perform internal.end_partner_connections(
      array(select id from internal.partner_connections where partner_id = v_partner.id order by id for no key update),
      'disconnected', 'operator'
    );
  end if;
  return internal.describe_partner(v_partner);
end;
$$;

create function internal.connections_to_tell(p_slug text) returns jsonb
language sql stable set search_path = ''
return to_jsonb(array(
  select id from internal.partner_connections
  where deliver_at is not null and partner_id = (select id from internal.partners where slug = p_slug)
));
