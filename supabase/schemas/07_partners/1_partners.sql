create type public.partner_auth_mode as enum ('secret', 'hmac');
create type public.partner_connect_mode as enum ('nonce', 'token');
create type public.partner_permission as enum ('READ_ONLY', 'READ_WRITE');

-- Appended to a base URL, it cannot change the host.
create domain internal.url_path as text check (value like '/%');

-- Another company's app, which merchants may connect to their stores.
create table internal.partners (
  id uuid primary key default gen_random_uuid(),
  -- The protocol's `partner_id`.
  slug text not null unique check (slug ~ '^[a-z0-9]+(-[a-z0-9]+)*$'),
  name text not null,
  email text not null,
  -- A data: URL, so that showing it tells the partner nothing.
  logo text,
  auth_mode public.partner_auth_mode not null,
  -- We sign with an HMAC key, so that one is kept sealed, in `partner_secrets`.
  secret_hash text check ((secret_hash is not null) = (auth_mode = 'secret')),
  connect_mode public.partner_connect_mode not null,
  permission public.partner_permission not null,
  base_url text not null,
  connect_path internal.url_path not null,
  verify_path internal.url_path not null,
  approved_path internal.url_path not null,
  disconnect_path internal.url_path not null,
  sync_path internal.url_path,
  deactivated_at timestamptz,
  created_at timestamptz not null default now(),
  -- Only on request, since a partner that does not look at the event would take a deletion for a save.
  syncs_deletions boolean not null default false
);
alter table internal.partners enable row level security;

-- What it takes to authenticate a partner, and to call it.
create function internal.partner_json(p internal.partners) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return jsonb_build_object(
    'id', p.id, 'slug', p.slug, 'name', p.name, 'connect_mode', p.connect_mode, 'secret_hash', p.secret_hash,
    'hmac_key', (select internal.secret_json(secret) from internal.partner_secrets as secret where partner_id = p.id),
    'base_url', p.base_url, 'syncs_deletions', p.syncs_deletions,
    'paths', jsonb_build_object(
      'connect', p.connect_path, 'verify', p.verify_path, 'approved', p.approved_path,
      'disconnect', p.disconnect_path, 'sync', p.sync_path
    )
  );
end;
$$;

-- Holds off a deactivation until the commit, so that it finds whatever the caller connects.
create function internal.hold_partner(p_slug text) returns internal.partners
language plpgsql set search_path = '' as $$
declare
  v_partner internal.partners;
begin
  select * into v_partner from internal.partners where slug = p_slug and deactivated_at is null for share;
  if not found then perform internal.refuse('PARTNER_NOT_FOUND'); end if;
  return v_partner;
end;
$$;
