create table public.stores (
  id uuid primary key default gen_random_uuid(),
  -- The canonical one. Reconnecting never changes it.
  domain text not null unique,
  shopify_domain text not null unique check (shopify_domain ~ '^[a-z0-9][a-z0-9-]*\.myshopify\.com$'),
  -- Null until a valid token tells us.
  shopify_shop_id bigint unique,
  shop_email text,
  name text not null,
  owner_id uuid references public.users,
  -- When the current token was first known to work. A Shopify event from before then is about an earlier install.
  installed_at timestamptz,
  -- These three are cleared by connecting.
  disconnected_at timestamptz,
  uninstalled_at timestamptz,
  redacted_at timestamptz,
  -- Set by every uninstall, even one whose webhook comes after the reinstall. Other concerns have triggers on it.
  last_uninstall_at timestamptz,
  created_at timestamptz not null default now()
);
create index stores_by_owner on public.stores (owner_id);
create index stores_unowned_by_shop_email on public.stores (shop_email) where owner_id is null;

-- Every name of every store, the canonical and Shopify ones included, so that one key keeps them all unique.
create table public.store_domains (
  domain text primary key check (domain ~ '^[a-z0-9-]+(\.[a-z0-9-]+)+$'),
  store_id uuid not null references public.stores on delete cascade deferrable initially deferred,
  created_at timestamptz not null default now(),
  unique (store_id, domain)
);

alter table public.stores
  add foreign key (id, domain) references public.store_domains (store_id, domain) deferrable initially deferred,
  add foreign key (id, shopify_domain) references public.store_domains (store_id, domain) deferrable initially deferred;

-- The store that a Shopify shop is: by its id, else by one of its myshopify names.
create function internal.find_shop(p_shop_id bigint, p_shop_domains text[]) returns uuid
language plpgsql stable set search_path = '' as $$
begin
  return coalesce(
    (select id from public.stores where shopify_shop_id = p_shop_id),
    (
      select store_id from public.store_domains
      where domain = any (p_shop_domains)
      order by array_position(p_shop_domains, domain)
      limit 1
    )
  );
end;
$$;

-- Puts installs and Shopify's events for one shop in a line, whether or not it has a store yet.
create function internal.lock_shop(p_shop_id bigint, p_shop_domains text[]) returns public.stores
language plpgsql set search_path = '' as $$
declare
  v_id uuid;
  v_store public.stores;
begin
  perform pg_advisory_xact_lock(hashtextextended('shop:' || name, 0))
  from (select unnest(p_shop_domains || p_shop_id::text) as name order by 1) as names;
  v_id := internal.find_shop(p_shop_id, p_shop_domains);
  select * into v_store from public.stores where id = v_id for no key update;
  return v_store;
end;
$$;

-- Whether an uninstall has ended what was granted on a store at that time.
create function internal.is_ended(p_store public.stores, p_granted_at timestamptz) returns boolean
language sql immutable set search_path = ''
return p_store.uninstalled_at is not null or p_granted_at < p_store.last_uninstall_at;

alter table public.stores enable row level security;
alter table public.store_domains enable row level security;
revoke all on public.stores, public.store_domains from public, anon, authenticated, service_role;
grant select on public.stores, public.store_domains to authenticated, service_role;
