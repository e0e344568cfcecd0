-- What we have yet to tell a partner. A row goes once it is delivered. Each connection's rows leave one at a time,
-- in order, by whoever holds the connection's lease, so no lock is held while a partner is called.
create table internal.partner_deliveries (
  id uuid primary key default gen_random_uuid(),
  connection_id uuid not null references internal.partner_connections on delete cascade,
  position bigint generated always as identity,
  event public.partner_event not null,
  -- JSON, as text: jsonb refuses some strings that Shopify takes.
  metaobject text check ((metaobject is not null) = (event = 'sync')),
  is_own_change boolean not null default false,
  created_at timestamptz not null default now(),
  is_deletion boolean not null default false
);
create index partner_deliveries_in_order on internal.partner_deliveries (connection_id, position);
alter table internal.partner_deliveries enable row level security;

-- A change waits its turn behind a failing delivery. Anything else ends the wait, since a person has just acted.
create function internal.queue_delivery(
  p_connection_id uuid, p_event public.partner_event,
  p_metaobject text default null, p_is_own_change boolean default false, p_is_deletion boolean default false
) returns uuid
language plpgsql set search_path = '' as $$
declare
  c_max_waiting constant integer := 10000;
  v_id uuid;
begin
  update internal.partner_connections set deliver_at = coalesce(case when p_event = 'sync' then deliver_at end, now())
  where id = p_connection_id;
  insert into internal.partner_deliveries (connection_id, event, metaobject, is_own_change, is_deletion)
  values (p_connection_id, p_event, p_metaobject, p_is_own_change, p_is_deletion)
  returning id into v_id;

  delete from internal.partner_deliveries where connection_id = p_connection_id and event = 'sync' and position <= (
    select position from internal.partner_deliveries where connection_id = p_connection_id
    order by position desc offset c_max_waiting limit 1
  );
  if found then
    update internal.partner_connections set abandoned_event = least(abandoned_event, 'sync'), abandoned_at = now()
    where id = p_connection_id;
  end if;
  return v_id;
end;
$$;

-- The lease stays, so that the next delivery still waits for one that is on its way.
create function internal.drop_deliveries(p_connection_ids uuid[]) returns void
language plpgsql set search_path = '' as $$
begin
  update internal.partner_connections set deliver_at = null, failures = 0, last_failure = null
  where id = any (p_connection_ids) and deliver_at is not null;
  delete from internal.partner_deliveries where connection_id = any (p_connection_ids);
end;
$$;

create view internal.syncing_connections with (security_invoker = true) as
select c.id, c.store_id, c.partner_id
from internal.partner_connections as c
where c.status = 'active' and exists (select from internal.partners where id = c.partner_id and sync_path is not null);

-- Returns the connections that it was queued for. `p_actor_key` is the rate key of whoever made the change.
create function internal.queue_change(p_store_id uuid, p_metaobject text, p_actor_key text, p_is_deletion boolean)
returns uuid[]
language plpgsql set search_path = '' as $$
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
$$;

-- The connection's next delivery, with a lease on it. Null if none is due, or another process is sending.
create function public.take_partner_delivery(p_connection_id uuid) returns jsonb
language plpgsql security definer set search_path = '' as $$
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
$$;

-- The next two runs of `maintenance` try again, and then the waits triple, up to an hour. Three days is the end.
create function internal.postpone_deliveries(p_connection_id uuid, p_failure text) returns void
language plpgsql set search_path = '' as $$
declare
  v_abandoned public.partner_event;
begin
  with abandoned as (
    delete from internal.partner_deliveries
    where connection_id = p_connection_id and created_at < now() - interval '3 days'
    returning event
  )
  select min(event) into v_abandoned from abandoned;

  update internal.partner_connections set
    failures = failures + 1,
    last_failure = p_failure,
    deliver_at = now() + case
      when failures < 2 then interval '0'
      else least(interval '5 seconds' * 3 ^ least(failures - 2, 6), interval '1 hour')
    end,
    abandoned_event = least(abandoned_event, v_abandoned),
    abandoned_at = case when v_abandoned is null then abandoned_at else now() end
  where id = p_connection_id;
end;
$$;

-- Ends a lease, and with `p_take_next` goes straight on to the next delivery, unless this one must be repeated.
create function public.finish_partner_delivery(
  p_connection_id uuid, p_delivery_id uuid, p_lease_id uuid, p_take_next boolean, p_failure text default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_must_repeat boolean;
begin
  update internal.partner_connections set lease_id = null, lease_expires_at = null
  where id = p_connection_id and lease_id = p_lease_id;
  if not found then return null; end if;

  v_must_repeat := p_failure is not null and exists (select from internal.partner_deliveries where id = p_delivery_id);
  if v_must_repeat then
    perform internal.postpone_deliveries(p_connection_id, p_failure);
  else
    delete from internal.partner_deliveries where id = p_delivery_id;
    update internal.partner_connections set failures = 0, last_failure = null where id = p_connection_id and failures > 0;
  end if;

  if not exists (select from internal.partner_deliveries where connection_id = p_connection_id) then
    perform internal.drop_deliveries(array[p_connection_id]);
  elsif p_take_next and not v_must_repeat then
    return public.take_partner_delivery(p_connection_id);
  end if;
  return null;
end;
$$;

create function public.is_delivering_to_partner(p_connection_id uuid) returns boolean
language sql stable security definer set search_path = ''
return exists (select from internal.partner_connections where id = p_connection_id and lease_expires_at > now());

-- Partners take turns, so that one with many stores and a dead server does not keep the others waiting. An open
-- handshake holds back the last connection's disconnect, which could otherwise cross the new token on its way.
create function public.list_due_partner_connections(p_limit integer, p_store_domain text default null) returns jsonb
language plpgsql stable security definer set search_path = '' set plan_cache_mode = force_custom_plan as $$
begin
  return to_jsonb(array(
    select id from internal.partner_connections
    where deliver_at <= now() and coalesce(lease_expires_at <= now(), true) and coalesce(nonce_expires_at <= now(), true)
      and (p_store_domain is null or store_id = (select id from public.stores where domain = p_store_domain))
    order by row_number() over (partition by partner_id order by deliver_at), deliver_at
    limit p_limit
  ));
end;
$$;
