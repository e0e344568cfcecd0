create table public.stores (
  id uuid primary key default gen_random_uuid(),
  -- The canonical one. It changes only if the store loses that name, or by an operator.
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
  created_at timestamptz not null default now(),
  organization_id uuid,
  -- Once it is set, no address gets the store by itself again, even if its owner's account is deleted.
  first_owned_at timestamptz,
  -- The shop's owner address when ownership was last settled. Null if we never knew it, and empty if it was erased.
  settled_address text,
  -- As Shopify last gave it.
  shop_name text
);
create index stores_by_owner on public.stores (owner_id);
create index stores_unowned_by_shop_email on public.stores (internal.address_of(shop_email)) where first_owned_at is null;

-- Every name of every store, the canonical and Shopify ones included. A proven name leads everyone to its one store.
-- A name that a person typed proves nothing, so several stores may have it, each for its own callers.
create table public.store_domains (
  domain text not null check (domain ~ '^[a-z0-9-]+(\.[a-z0-9-]+)+$' or domain = 'localhost'),
  store_id uuid not null references public.stores on delete cascade deferrable initially deferred,
  created_at timestamptz not null default now(),
  -- When Shopify last said that it is the shop's primary domain. Null once it is not.
  primary_at timestamptz,
  is_proven boolean not null generated always as (domain like '%.myshopify.com' or primary_at is not null) stored,
  primary key (store_id, domain)
);
create unique index store_domains_proven on public.store_domains (domain) where is_proven;
create index store_domains_by_name on public.store_domains (domain);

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
      select store.id from public.store_domains as name join public.stores as store on store.id = name.store_id
      where name.domain = any (p_shop_domains) and name.is_proven
        -- A shop's further name can pass to another shop. Its permanent one cannot.
        and (name.domain = store.shopify_domain or (store.shopify_shop_id <> p_shop_id) is not true)
      order by array_position(p_shop_domains, name.domain)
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

-- A store follows its shop's name, unless it has one of its own. Before we know the shop's, a domain stands in.
create function internal.follow_shop_name(p_store_id uuid, p_shop_name text) returns void
language plpgsql strict set search_path = '' as $$
begin
  update public.stores as store set shop_name = p_shop_name, name = case
    when name = shop_name or shop_name is null
      and exists (select from public.store_domains where store_id = store.id and domain = store.name)
      and not exists (select from public.store_activity where store_id = store.id and action = 'store.renamed')
    then p_shop_name else name
  end
  where id = p_store_id and shop_name is distinct from p_shop_name;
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
