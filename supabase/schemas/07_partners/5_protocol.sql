-- What a partner asks of us. The edge function checks its secret or signature against `get_partner` first, so only
-- the partner itself can use up its allowance.
create function public.get_partner(p_slug text) returns jsonb
language sql stable security definer set search_path = ''
return (select internal.partner_json(p) from internal.partners as p where slug = p_slug and deactivated_at is null);

create function internal.identify_partner_app(p_slug text) returns internal.caller
language plpgsql stable set search_path = '' as $$
declare
  v_caller internal.caller;
begin
  select 'partner', 'partner:' || slug, name into v_caller.kind, v_caller.rate_key, v_caller.name
  from internal.partners where slug = p_slug;
  return v_caller;
end;
$$;

-- The nonces that partners' requests came with, so that a copy of a request does nothing.
create table internal.spent_partner_nonces (
  partner_id uuid references internal.partners on delete cascade,
  nonce_hash text,
  expires_at timestamptz not null default now() + interval '1 day',
  primary key (partner_id, nonce_hash)
);
alter table internal.spent_partner_nonces enable row level security;
insert into internal.retention (table_name) values ('internal.spent_partner_nonces');

-- A request to connect takes no name that a merchant added: any store could add another's, and be sent its requests.
create function internal.resolve_requested_store(p_spellings text[]) returns uuid
language sql stable set search_path = ''
return coalesce(internal.proven_store(p_spellings[1]), (select id from public.stores where domain = p_spellings[1]));

-- For its other calls, a partner is one of the own callers of the stores that it has had to do with.
create function internal.resolve_partner_store(p_slug text, p_spellings text[]) returns uuid
language plpgsql stable set search_path = '' as $$
begin
  return coalesce(internal.resolve_requested_store(p_spellings), (
    select (array_agg(store_id))[1]
    from internal.partner_connections as connection join internal.partners as partner on partner.id = connection.partner_id
    where slug = p_slug and store_id = any (internal.stores_that_typed(p_spellings))
    having count(*) = 1
  ));
end;
$$;

create type internal.partner_pair as (
  store public.stores, partner internal.partners, connection internal.partner_connections
);

-- Locks what there is. The store and the connection may be missing.
create function internal.lock_partner_pair(p_slug text, p_store_id uuid) returns internal.partner_pair
language plpgsql set search_path = '' as $$
declare
  v_store public.stores;
  v_partner internal.partners;
  v_connection internal.partner_connections;
begin
  select * into v_store from public.stores where id = p_store_id for no key update;
  v_partner := internal.hold_partner(p_slug);
  select * into v_connection from internal.partner_connections
  where store_id = v_store.id and partner_id = v_partner.id for no key update;
  return row(v_store, v_partner, v_connection)::internal.partner_pair;
end;
$$;

create function internal.check_partner_request(p_pair internal.partner_pair, p_nonce_hash text) returns void
language plpgsql set search_path = '' as $$
begin
  if (p_pair.store).id is null or (p_pair.store).uninstalled_at is not null then
    perform internal.refuse('SHOP_NOT_FOUND');
  elsif (p_pair.connection).status = 'active' then
    perform internal.refuse('ALREADY_CONNECTED');
  elsif exists (
    select from internal.spent_partner_nonces where partner_id = (p_pair.partner).id and nonce_hash = p_nonce_hash
  ) then
    perform internal.refuse('VERIFICATION_FAILED', '{"message": "This nonce has been used. Send a new one."}');
  end if;
end;
$$;

-- Admits a request to connect, and changes nothing: the partner has yet to confirm its nonce.
create function public.admit_partner_request(p_caller jsonb, p_spellings text[], p_nonce_hash text default null)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_requested_store(p_spellings));
  perform internal.check_partner_request(v_pair, p_nonce_hash);
  return internal.answer(v_caller, null, (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- Puts an admitted request before the merchant. It comes with a confirmed nonce, or with the partner's own token.
create function public.record_partner_request(
  p_slug text, p_spellings text[], p_nonce_hash text default null, p_their_token jsonb default null
) returns void
language plpgsql security definer set search_path = '' as $$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(p_slug, internal.resolve_requested_store(p_spellings));
  v_connection internal.partner_connections;
begin
  perform internal.check_partner_request(v_pair, p_nonce_hash);
  v_connection := internal.lock_partner_connection((v_pair.store).id, (v_pair.partner).id);
  update internal.partner_connections
  set status = 'pending_merchant_approval', request_expires_at = now() + interval '30 days'
  where id = v_connection.id;

  perform internal.set_partner_secret(p_their_token, p_connection_id => v_connection.id);
  if p_their_token is null then
    insert into internal.spent_partner_nonces values (v_connection.partner_id, p_nonce_hash) on conflict do nothing;
  else
    -- An old disconnect would make the partner revoke the token that it has just made.
    perform internal.drop_deliveries(array[v_connection.id]);
  end if;

  if internal.partner_status_of(v_connection) <> 'pending_merchant_approval' then
    perform internal.log_activity(
      v_connection.store_id, 'partner.requested', 'partner', (v_pair.partner).name,
      jsonb_build_object('partner_id', p_slug)
    );
  end if;
end;
$$;

-- Completes the handshake that a merchant began, and says whether the nonce was its own and they may still consent.
create function internal.complete_partner_handshake(
  p_pair internal.partner_pair, p_nonce_hash text, p_token_hash text, p_their_token jsonb
) returns boolean
language plpgsql set search_path = '' as $$
declare
  v_connection internal.partner_connections := p_pair.connection;
begin
  if (
    v_connection.nonce_hash = p_nonce_hash and v_connection.nonce_expires_at > now()
    and internal.standing_role(v_connection.store_id, v_connection.begun_by_id) >= 'admin'
  ) is not true then
    return false;
  end if;
  perform internal.activate_partner(
    v_connection, p_pair.partner, p_token_hash, coalesce(v_connection.begun_by_kind, 'user'),
    internal.email_of(v_connection.begun_by_id)
  );
  perform internal.set_partner_secret(p_their_token, p_connection_id => v_connection.id);
  -- The partner learns of this connection directly, so an old disconnect would arrive after it.
  perform internal.drop_deliveries(array[v_connection.id]);
  return true;
end;
$$;

create function public.verify_partner_nonce(p_caller jsonb, p_spellings text[], p_nonce_hash text, p_token_hash text)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_partner_store(p_caller ->> 'slug', p_spellings));
  return internal.answer(
    v_caller, to_jsonb(internal.complete_partner_handshake(v_pair, p_nonce_hash, p_token_hash, null)), (v_pair.store).domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- Answers with the connection's id.
create function public.disconnect_as_partner(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_partner_store(p_caller ->> 'slug', p_spellings));
  if (v_pair.connection).status is distinct from 'active' then perform internal.refuse('NOT_CONNECTED'); end if;
  perform internal.end_partner_connections(array[(v_pair.connection).id], 'disconnected', 'partner', v_caller.name);
  return internal.answer(v_caller, to_jsonb((v_pair.connection).id), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.get_partner_status(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store_id uuid := internal.resolve_partner_store(p_caller ->> 'slug', p_spellings);
  v_connection internal.partner_connections;
begin
  select * into v_connection from internal.partner_connections
  where store_id = v_store_id and partner_id = (select id from internal.partners where slug = p_caller ->> 'slug');
  return internal.answer(
    v_caller,
    jsonb_strip_nulls(jsonb_build_object(
      'status', internal.partner_status_of(v_connection),
      'connected_at', to_char(v_connection.connected_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')
    )),
    (select domain from public.stores where id = v_store_id)
  );
end;
$$;
