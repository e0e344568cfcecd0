-- The merchant's side of a connection, for owners and admins.

-- What a merchant has agreed to, or would.
create function internal.partner_terms(p internal.partners, c internal.partner_connections) returns jsonb
language sql stable set search_path = ''
return jsonb_build_object(
  'status', internal.partner_status_of(c),
  -- A request keeps the mode that it was made in, and a connection the permission that it was given.
  'permission', case internal.partner_status_of(c)
    when 'active' then (c).permission
    when 'pending_merchant_approval' then (
      select (p).permission where not exists (select from internal.partner_secrets where connection_id = (c).id)
    )
    else case when (p).connect_mode = 'nonce' then (p).permission end
  end,
  'receives_changes', (p).sync_path is not null
);

create function public.list_store_partners(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize(v_caller, p_spellings, 'admin')).store;
  return internal.answer(v_caller, jsonb_build_object('partners', array(
    select internal.partner_terms(partner, c) || jsonb_build_object(
      'partner_id', partner.slug, 'name', partner.name, 'logo', partner.logo,
      'connected_at', c.connected_at,
      'request_expires_at', c.request_expires_at,
      'connecting', coalesce(c.nonce_expires_at > now(), false),
      'deliveries', jsonb_build_object(
        'waiting', (select count(*) from internal.partner_deliveries where connection_id = c.id),
        'next_event', (select event from internal.partner_deliveries where connection_id = c.id order by position limit 1),
        'next_attempt_at', c.deliver_at,
        'failures', coalesce(c.failures, 0),
        'last_failure', c.last_failure,
        'abandoned', case when c.abandoned_event = 'approved' or c.abandoned_at > now() - interval '30 days'
          then jsonb_build_object('event', c.abandoned_event, 'at', c.abandoned_at) end
      )
    )
    from internal.partners as partner
    left join internal.partner_connections as c on c.partner_id = partner.id and c.store_id = v_store.id
    where partner.deactivated_at is null
    order by lower(partner.name), partner.slug
  )), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function internal.authorize_partner_decision(p_caller internal.caller, p_spellings text[], p_slug text, p_shown jsonb)
returns internal.partner_pair
language plpgsql set search_path = '' as $$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(
    p_slug, ((internal.authorize_change(p_caller, p_spellings, 'admin')).store).id
  );
  v_terms jsonb := internal.partner_terms(v_pair.partner, v_pair.connection);
begin
  perform internal.require_as_shown(p_shown, v_terms, format(
    case nullif(v_terms ->> 'status', (v_terms || p_shown) ->> 'status')
      when 'active' then '%s is connected now, so nothing more was done.'
      when 'pending_merchant_approval' then '%s has asked to connect meanwhile. Approve or reject its request.'
      when 'rejected' then 'The request from %s has been rejected meanwhile, so nothing more was done.'
      when 'expired' then 'The request from %s has expired, so nothing was done.'
      when 'disconnected' then '%s has been disconnected meanwhile, so nothing more was done.'
      else 'What %s would get has changed since it was shown, so nothing was done. Read it again before you decide.'
    end,
    (v_pair.partner).name
  ));
  return v_pair;
end;
$$;

-- The nonce replaces any earlier one. In token mode it never leaves us, and only ties the end to this beginning.
create function public.begin_partner_handshake(
  p_caller jsonb, p_spellings text[], p_slug text, p_nonce_hash text, p_shown jsonb default '{}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
  v_connection internal.partner_connections;
begin
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug, p_shown);
  if (v_pair.store).uninstalled_at is not null then
    perform internal.refuse('SHOPIFY_CREDENTIALS_NOT_FOUND');
  elsif (v_pair.connection).status = 'active' then
    perform internal.refuse('ALREADY_CONNECTED');
  end if;

  v_connection := internal.lock_partner_connection((v_pair.store).id, (v_pair.partner).id);
  update internal.partner_connections set
    nonce_hash = p_nonce_hash, nonce_expires_at = now() + interval '5 minutes', begun_by_id = v_caller.person_id,
    begun_by_kind = v_caller.kind, deliver_at = case when deliver_at is not null then now() end
  where id = v_connection.id;
  return internal.answer(v_caller, jsonb_build_object(
    'connection_id', v_connection.id,
    'shop_domain', (v_pair.store).shopify_domain,
    'partner', internal.partner_json(v_pair.partner),
    'has_deliveries', v_connection.deliver_at is not null or v_connection.lease_id is not null
  ), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- Records how our call to the partner ended, and returns the status. The partner may have verified meanwhile.
create function public.end_partner_handshake(
  p_slug text, p_spellings text[], p_nonce_hash text, p_failed boolean, p_their_token jsonb default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(p_slug, internal.resolve_store(p_spellings));
begin
  if p_failed or (internal.standing_role((v_pair.store).id, (v_pair.connection).begun_by_id) >= 'admin') is not true then
    update internal.partner_connections set nonce_hash = null, nonce_expires_at = null
    where id = (v_pair.connection).id and nonce_hash = p_nonce_hash;
  elsif p_their_token is not null then
    perform internal.complete_partner_handshake(v_pair, p_nonce_hash, null, p_their_token);
  end if;
  return (
    select jsonb_build_object('status', internal.partner_status_of(c), 'connecting', nonce_hash is not null)
    from internal.partner_connections as c where id = (v_pair.connection).id
  );
end;
$$;

-- Our token is used only if the request did not bring the partner's own.
create function internal.approve_partner(
  p_pair internal.partner_pair, p_caller internal.caller, p_token_hash text, p_token jsonb
) returns void
language plpgsql set search_path = '' as $$
declare
  v_delivery_id uuid;
begin
  -- An undelivered disconnect is about the connection before, and would hold this approval up.
  perform internal.drop_deliveries(array[(p_pair.connection).id]);
  v_delivery_id := internal.queue_delivery((p_pair.connection).id, 'approved');
  if exists (select from internal.partner_secrets where connection_id = (p_pair.connection).id) then
    perform internal.activate_partner(p_pair.connection, p_pair.partner, null, p_caller.kind, p_caller.name);
  else
    perform internal.activate_partner(p_pair.connection, p_pair.partner, p_token_hash, p_caller.kind, p_caller.name);
    perform internal.set_partner_secret(p_token, p_delivery_id => v_delivery_id);
  end if;
end;
$$;

-- `p_decision` is approve, reject or disconnect. The last also calls off a handshake that is still open.
create function public.decide_on_partner(
  p_caller jsonb, p_spellings text[], p_slug text, p_decision text,
  p_token_hash text default null, p_token jsonb default null, p_shown jsonb default '{}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
  v_connection internal.partner_connections;
  v_status public.partner_status;
begin
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug, p_shown);
  v_connection := v_pair.connection;
  v_status := internal.partner_status_of(v_connection);

  if p_decision = 'disconnect' then
    if v_status <> 'active' and (v_connection.nonce_expires_at > now()) is not true then
      perform internal.refuse('NOT_CONNECTED');
    end if;
    perform internal.end_partner_connections(array[v_connection.id], 'disconnected', v_caller.kind, v_caller.name);
  elsif v_status <> 'pending_merchant_approval' then
    perform internal.refuse(case v_status
      when 'active' then 'ALREADY_CONNECTED' when 'expired' then 'PARTNER_REQUEST_EXPIRED' else 'PARTNER_REQUEST_NOT_FOUND'
    end);
  elsif p_decision = 'approve' then
    perform internal.approve_partner(v_pair, v_caller, p_token_hash, p_token);
  else
    perform internal.end_partner_connections(array[v_connection.id], 'rejected', v_caller.kind, v_caller.name);
  end if;

  return internal.answer(v_caller, (
    select jsonb_build_object('connection_id', id, 'status', internal.partner_status_of(c))
    from internal.partner_connections as c where id = v_connection.id
  ), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
