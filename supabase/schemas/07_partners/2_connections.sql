create type public.partner_status as enum (
  'not_connected', 'pending_merchant_approval', 'active', 'rejected', 'disconnected', 'expired'
);
-- The one that matters most comes first.
create type public.partner_event as enum ('approved', 'disconnect', 'sync');

-- One row for a store and a partner, through all their connections. Its lock guards their deliveries as well.
-- Locks are taken in this order: store, partner, connections by id.
create table internal.partner_connections (
  id uuid primary key default gen_random_uuid(),
  store_id uuid not null references public.stores on delete cascade,
  partner_id uuid not null references internal.partners on delete cascade,
  -- Read it through `partner_status_of`, which knows that a request has expired before `maintenance` does.
  status public.partner_status not null default 'not_connected',
  request_expires_at timestamptz check ((request_expires_at is not null) = (status = 'pending_merchant_approval')),
  connected_at timestamptz check ((connected_at is not null) = (status = 'active')),
  -- Our token. A partner that gave us its own has none.
  token_hash text unique check (token_hash is null or status = 'active'),
  permission public.partner_permission check ((permission is null) = (token_hash is null)),

  -- A handshake that a merchant has begun.
  nonce_hash text,
  nonce_expires_at timestamptz,

  -- When the first waiting delivery is due. Null while none waits.
  deliver_at timestamptz,
  failures integer not null default 0,
  last_failure text,
  lease_id uuid,
  lease_expires_at timestamptz,
  abandoned_event public.partner_event,
  abandoned_at timestamptz,

  -- Whoever began the latest handshake.
  begun_by_id uuid references public.users on delete set null,
  begun_by_kind public.actor_kind,

  unique (store_id, partner_id)
);
create index partner_connections_by_partner on internal.partner_connections (partner_id);
create index partner_connections_by_person on internal.partner_connections (begun_by_id) where begun_by_id is not null;
create index partner_connections_due on internal.partner_connections (deliver_at) where deliver_at is not null;
create index partner_requests_by_expiry on internal.partner_connections (request_expires_at)
  where request_expires_at is not null;
alter table internal.partner_connections enable row level security;

create function internal.partner_status_of(c internal.partner_connections) returns public.partner_status
language sql stable set search_path = ''
return case when c.request_expires_at <= now() then 'expired' else coalesce(c.status, 'not_connected') end;

create function internal.identify_partner_token(p_hash text) returns internal.caller
language plpgsql stable set search_path = '' as $$
declare
  v_caller internal.caller;
begin
  select 'partner', 'partner_token:' || c.id, partner.name, c.store_id,
    case c.permission when 'READ_WRITE' then 'admin' else 'reader' end
  into v_caller.kind, v_caller.rate_key, v_caller.name, v_caller.store_id, v_caller.role
  from internal.partner_connections as c
  join internal.partners as partner on partner.id = c.partner_id
  where c.token_hash = p_hash;
  return v_caller;
end;
$$;

-- The pair's row, made if there is none.
create function internal.lock_partner_connection(p_store_id uuid, p_partner_id uuid)
returns internal.partner_connections
language plpgsql set search_path = '' as $$
declare
  v_connection internal.partner_connections;
begin
  insert into internal.partner_connections as c (store_id, partner_id) values (p_store_id, p_partner_id)
  on conflict (store_id, partner_id) do update set status = c.status
  returning * into v_connection;
  return v_connection;
end;
$$;

-- With no `p_token_hash`, the partner gets no access: the connection rests on its own token.
create function internal.activate_partner(
  p_connection internal.partner_connections, p_partner internal.partners, p_token_hash text,
  p_actor_kind public.actor_kind, p_actor text
) returns void
language plpgsql set search_path = '' as $$
declare
  v_permission public.partner_permission := case when p_token_hash is not null then p_partner.permission end;
begin
  update internal.partner_connections set
    status = 'active', connected_at = now(), token_hash = p_token_hash, permission = v_permission,
    request_expires_at = null, nonce_hash = null, nonce_expires_at = null, abandoned_event = null, abandoned_at = null
  where id = p_connection.id;
  perform internal.log_activity(
    p_connection.store_id, 'partner.connected', p_actor_kind, p_actor,
    jsonb_build_object('partner_id', p_partner.slug, 'name', p_partner.name, 'permission', v_permission)
  );
end;
$$;

-- Ends the connections, requests and handshakes of these rows, and tells each partner. What was still waiting for
-- it is dropped, so that no approval and no content follows. The caller holds the rows' locks.
create function internal.end_partner_connections(
  p_ids uuid[], p_status public.partner_status, p_actor_kind public.actor_kind, p_actor text default null
) returns void
language plpgsql set search_path = '' as $$
declare
  v_live uuid[] := array(
    select id from internal.partner_connections as c
    where id = any (p_ids) and internal.partner_status_of(c) in ('active', 'pending_merchant_approval')
  );
begin
  update internal.partner_connections set nonce_hash = null, nonce_expires_at = null
  where id = any (p_ids) and nonce_hash is not null;
  update internal.partner_connections set
    status = p_status, connected_at = null, token_hash = null, permission = null, request_expires_at = null,
    abandoned_event = null, abandoned_at = null
  where id = any (v_live);
  delete from internal.partner_secrets where connection_id = any (p_ids);

  perform internal.drop_deliveries(v_live);
  perform internal.queue_delivery(c.id, 'disconnect'), internal.log_activity(
    c.store_id, 'partner.' || p_status, p_actor_kind, p_actor,
    jsonb_build_object('partner_id', partner.slug, 'name', partner.name)
  )
  from internal.partner_connections as c
  join internal.partners as partner on partner.id = c.partner_id
  where c.id = any (v_live);
end;
$$;

-- Returns the store's connections, some of which now have a disconnect to deliver.
create function internal.end_all_partners(p_store_id uuid, p_actor_kind public.actor_kind, p_actor text) returns uuid[]
language plpgsql set search_path = '' as $$
declare
  v_ids uuid[] := array(select id from internal.partner_connections where store_id = p_store_id order by id for no key update);
begin
  perform internal.end_partner_connections(v_ids, 'disconnected', p_actor_kind, p_actor);
  return v_ids;
end;
$$;

create function internal.end_partners_of_store() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.end_partner_connections(
    array(
      select id from internal.partner_connections where store_id = new.id and internal.is_ended(new, connected_at)
      order by id for no key update
    ),
    'disconnected', 'shopify'
  );
  return null;
end;
$$;
create trigger end_partners after update of last_uninstall_at on public.stores for each row
  execute function internal.end_partners_of_store();

-- Erases the tokens that came with requests which nobody answered.
create function public.expire_partner_requests(p_limit integer) returns integer
language plpgsql security definer set search_path = '' as $$
declare
  v_ids uuid[] := array(
    select id from internal.partner_connections where request_expires_at <= now()
    limit p_limit for no key update skip locked
  );
begin
  update internal.partner_connections set status = 'expired', request_expires_at = null where id = any (v_ids);
  delete from internal.partner_secrets where connection_id = any (v_ids);
  return cardinality(v_ids);
end;
$$;
