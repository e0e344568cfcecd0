-- What the Data API must never reach lives in `internal`. The functions in `public` are the API of the edge functions:
-- they run as their owner, and only service_role may call them.
create schema internal;
revoke all on schema internal from public;

-- Each is in ascending order, so that `role >= 'admin'` reads as it sounds.
create type public.member_role as enum ('reader', 'admin', 'owner');
create type public.member_status as enum ('removed', 'pending', 'active');

create type public.actor_kind as enum (
  'user', 'service', 'staff', 'api_key', 'partner', 'shopify', 'operator', 'system'
);

-- Ends the request with one of the API's reasons, and undoes what it wrote. `p_more` may hold `message` and `details`.
-- The Data API passes a PT code on as it is; the edge function then picks the status from the reason.
create function internal.refuse(p_reason text, p_more jsonb default '{}') returns void
language plpgsql set search_path = '' as $$
begin
  raise sqlstate 'PT400' using message = (p_more || jsonb_build_object('reason', p_reason))::text;
end;
$$;

-- Refuses to add to a collection that is at its cap.
create function internal.require_room(p_reason text, p_count bigint, p_limit integer) returns void
language plpgsql set search_path = '' as $$
begin
  if p_count >= p_limit then
    perform internal.refuse(p_reason, jsonb_build_object('details', jsonb_build_object('limit', p_limit)));
  end if;
end;
$$;

-- The tables that `maintenance` prunes: a row goes once its `expires_at` is `keep_for` in the past.
create table internal.retention (
  table_name text primary key,
  keep_for interval not null default '0'
);
alter table internal.retention enable row level security;
