create type public.token_kind as enum ('expiring', 'non_expiring', 'custom_app');

-- A store is connected exactly while it has a row here. Only an install inserts one.
create table public.store_shopify_credentials (
  store_id uuid primary key references public.stores on delete cascade,
  shopify_domain text not null unique,
  -- Changes with the tokens. Random, so that a version read before an uninstall cannot match one after a reinstall.
  version uuid not null default gen_random_uuid(),
  -- v1.<key id>.<IV>.<ciphertext>, with the store's id as associated data.
  sealed_tokens text not null,
  key_id text not null generated always as (split_part(sealed_tokens, '.', 2)) stored,
  token_kind public.token_kind not null,
  -- Of two installs that cross, Shopify honours the later grant, which may be the one that lost here. It is kept, sealed,
  -- until the first refresh shows which is alive. Key rotation passes it by.
  rival_tokens text,
  -- The app that was granted the tokens. A refusal given to any other app says nothing about them.
  client_id text,
  -- Hashes of the latest grants, newest first, so that a replay of one cannot replace its successors.
  grant_hashes text[] not null default '{}',
  scopes text[],
  scopes_known_at timestamptz not null default now(),
  issued_at timestamptz not null default now(),
  access_expires_at timestamptz,
  refresh_expires_at timestamptz,
  last_validated_at timestamptz not null default now(),
  needs_reconnect boolean not null default false,

  lease_id uuid,
  lease_expires_at timestamptz,
  -- Set before a migration is sent. If the old token then stops working, its answer was lost and can be asked for again.
  migration_started_at timestamptz,
  failed_at timestamptz,
  failure_reason text,

  upkeep_attempted_at timestamptz not null default '-infinity',
  upkeep_retry_at timestamptz not null default '-infinity',
  upkeep_failures integer not null default 0,

  -- The shop may have changed hands before this grant. It is kept alive, and serves nobody until that is settled.
  is_held boolean not null default false,

  -- Names the client secret that the tokens were granted under, and whose revocation ends them. Blank if that is not
  -- known, as after an install, whose code Vercel redeems.
  secret_id text not null default '',
  -- The same for the renewal that has been asked for. A repeat may be given the first request's pair, so requests
  -- under different secrets make it blank.
  next_secret_id text,

  constraint expiring_tokens_have_expiries check (
    num_nonnulls(access_expires_at, refresh_expires_at) = case when token_kind = 'expiring' then 2 else 0 end
  )
);

-- Times are compared here, so that every process goes by one clock.
create function internal.credentials_json(c public.store_shopify_credentials) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  if c.store_id is null then return null; end if;
  return jsonb_build_object(
    'store_id', c.store_id,
    'shopify_domain', c.shopify_domain,
    'version', c.version,
    'sealed_tokens', c.sealed_tokens,
    'rival_tokens', c.rival_tokens,
    'token_kind', c.token_kind,
    'client_id', c.client_id,
    'needs_reconnect', c.needs_reconnect,
    'expired', coalesce(c.access_expires_at <= now(), false),
    'refresh_due', c.token_kind = 'expiring'
      and c.access_expires_at - least(interval '5 minutes', (c.access_expires_at - c.issued_at) / 2) <= now()
      and coalesce(c.lease_expires_at <= now(), true)
      and coalesce(c.failed_at + interval '15 seconds' <= now(), true),
    'migration_started', c.migration_started_at is not null,
    'failed_at', c.failed_at,
    'failure_reason', c.failure_reason
  );
end;
$$;

create function internal.credentials_of(p_store_id uuid) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (select internal.credentials_json(c) from public.store_shopify_credentials as c where store_id = p_store_id);
end;
$$;

-- Gives the right to renew this version to one process for a few seconds. Everyone gets the row as it now stands.
-- A caller who has not yet seen the latest failure gets no lease: those who were waiting share that failure.
create function public.lease_credentials(
  p_store_id uuid, p_version uuid, p_seconds integer, p_migrating boolean, p_seen_failure timestamptz default null,
  p_secret_id text default ''
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_lease_id uuid;
begin
  update public.store_shopify_credentials set
    lease_id = gen_random_uuid(),
    lease_expires_at = now() + make_interval(secs => p_seconds),
    migration_started_at = coalesce(migration_started_at, case when p_migrating then now() end),
    next_secret_id = case when next_secret_id <> p_secret_id then '' else p_secret_id end
  where store_id = p_store_id and version = p_version and not needs_reconnect
    and coalesce(lease_expires_at <= now(), true)
    and failed_at is not distinct from p_seen_failure
  returning lease_id into v_lease_id;
  return jsonb_build_object('lease_id', v_lease_id, 'credentials', internal.credentials_of(p_store_id));
end;
$$;

-- Ends a lease with new tokens. It changes nothing after an uninstall, a reinstall or another's lease.
create function public.replace_tokens(p_store_id uuid, p_version uuid, p_lease_id uuid, p_tokens jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_was public.token_kind;
begin
  -- The store before its credentials, as everywhere: logging takes this lock.
  perform from public.stores where id = p_store_id for key share;
  select token_kind into v_was from public.store_shopify_credentials where store_id = p_store_id;

  update public.store_shopify_credentials as c set
    version = gen_random_uuid(),
    sealed_tokens = fresh.sealed_tokens,
    rival_tokens = null,
    token_kind = 'expiring',
    client_id = fresh.client_id,
    secret_id = coalesce(next_secret_id, ''), next_secret_id = null,
    scopes = case when scopes_known_at <= fresh.issued_at or c.scopes is null
      then coalesce(fresh.scopes, c.scopes) else c.scopes end,
    scopes_known_at = greatest(scopes_known_at, case when fresh.scopes is not null then fresh.issued_at end),
    issued_at = fresh.issued_at,
    access_expires_at = fresh.access_expires_at,
    refresh_expires_at = fresh.refresh_expires_at,
    last_validated_at = now(),
    lease_id = null, lease_expires_at = null, migration_started_at = null, failed_at = null, failure_reason = null
  from jsonb_to_record(p_tokens) as fresh (
    sealed_tokens text, client_id text, scopes text[],
    issued_at timestamptz, access_expires_at timestamptz, refresh_expires_at timestamptz
  )
  where store_id = p_store_id and version = p_version and lease_id = p_lease_id;

  if found and v_was = 'non_expiring' then
    perform internal.log_activity(p_store_id, 'token.migrated', 'system');
  end if;
  return internal.credentials_of(p_store_id);
end;
$$;

-- Ends a lease without new tokens. SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED records Shopify's definite refusal.
create function public.release_credentials(p_store_id uuid, p_version uuid, p_lease_id uuid, p_reason text)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_refused boolean := p_reason = 'SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED';
begin
  perform from public.stores where id = p_store_id for key share;
  update public.store_shopify_credentials set
    lease_id = null, lease_expires_at = null, needs_reconnect = v_refused,
    failed_at = clock_timestamp(), failure_reason = p_reason,
    -- Shopify would not migrate this token, so there is no lost answer to recover.
    migration_started_at = case when p_reason <> 'INVALID_SHOPIFY_CREDENTIALS' then migration_started_at end
  where store_id = p_store_id and version = p_version and lease_id = p_lease_id;

  if found and v_refused then
    perform internal.log_activity(p_store_id, 'store.needs_reconnect', 'shopify');
    perform internal.tell_owner(p_store_id, 'needs_reconnect');
  end if;
  return internal.credentials_of(p_store_id);
end;
$$;

-- Keeps what Shopify said about the shop when its token was last tried.
create function public.record_validation(
  p_store_id uuid, p_asked_at timestamptz, p_shop_id text, p_scopes text[], p_shop_email text default null,
  p_shop_domain text default null, p_primary_domain text default null, p_shop_name text default null
) returns void
language plpgsql security definer set search_path = '' as $$
begin
  perform from public.stores where id = p_store_id and disconnected_at is null for no key update;
  if not found then return; end if;
  update public.stores set
    shop_email = p_shop_email,
    settled_address = coalesce(settled_address, internal.address_of(p_shop_email)),
    shopify_shop_id = coalesce(shopify_shop_id, (
      select p_shop_id::bigint where not exists (select from public.stores where shopify_shop_id = p_shop_id::bigint)
    ))
  where id = p_store_id and (shopify_shop_id is null or shop_email is distinct from p_shop_email);
  perform internal.prove_domains(p_store_id, array[p_shop_domain], p_primary_domain, p_asked_at);
  perform internal.follow_shop_name(p_store_id, p_shop_name);

  update public.store_shopify_credentials set
    last_validated_at = now(),
    scopes = case when scopes_known_at <= p_asked_at or scopes is null then p_scopes else scopes end,
    scopes_known_at = greatest(scopes_known_at, p_asked_at)
  where store_id = p_store_id;
end;
$$;

-- Deletes the credentials, and says whether there were any. The caller holds the store's lock.
create function internal.disconnect(p_store_id uuid, p_at timestamptz) returns boolean
language plpgsql set search_path = '' as $$
begin
  update public.stores set disconnected_at = greatest(disconnected_at, p_at) where id = p_store_id;
  delete from public.store_shopify_credentials where store_id = p_store_id;
  return found;
end;
$$;

alter table public.store_shopify_credentials enable row level security;
revoke all on public.store_shopify_credentials from public, anon, authenticated, service_role;
grant select on public.store_shopify_credentials to service_role;

create view internal.connections with (security_invoker = true) as
select
  store.id as store_id, store.domain, store.shopify_domain, store.name,
  credentials.store_id is not null as connected,
  coalesce(credentials.needs_reconnect, false) as needs_reconnect,
  credentials.last_validated_at,
  coalesce(credentials.is_held, false) as held,
  credentials.scopes,
  internal.license_of(store.owner_id) as license,
  (select slug from public.organizations where id = store.organization_id) as organization,
  (
    select count(*) from internal.partner_connections where store_id = store.id and request_expires_at > now()
  ) as partner_requests,
  credentials.token_kind, store.disconnected_at, store.uninstalled_at, store.redacted_at
from public.stores as store
left join public.store_shopify_credentials as credentials on credentials.store_id = store.id;
