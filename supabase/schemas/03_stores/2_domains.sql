-- The store that a domain names. `p_spellings` is its normalized form, then its Unicode one if it has any.
create function internal.resolve_store(p_spellings text[]) returns uuid
language plpgsql stable set search_path = '' as $$
declare
  v_id uuid;
begin
  select store_id into v_id from public.store_domains where domain = p_spellings[1];
  if found then return v_id; end if;

  select store_id into v_id from public.store_shopify_credentials where shopify_domain = p_spellings[1];
  if found then return v_id; end if;

  select known.store_id into v_id
  from unnest(internal.legacy_shops_named(p_spellings)) with ordinality as legacy (domain, position)
  join public.store_domains as known using (domain)
  order by legacy.position
  limit 1;
  return v_id;
end;
$$;

-- Gives a store those of the domains that no other shop holds, here or in the legacy tables.
create function internal.add_domains(p_store_id uuid, p_shop_domains text[], p_domains text[]) returns void
language plpgsql set search_path = '' as $$
begin
  insert into public.store_domains (domain, store_id)
  select distinct wanted, p_store_id
  from unnest(p_shop_domains || p_domains) as wanted
  where case
    when exists (select from public.store_domains where domain = wanted) then false
    when wanted like '%.myshopify.com' then wanted = any (p_shop_domains)
    else (
      select coalesce(bool_or(holder = any (p_shop_domains)), true)
      from unnest(internal.legacy_shops_named(array[wanted])) as holder
    )
  end
  -- One order for everyone, so that two stores that want the same names cannot deadlock.
  order by wanted
  on conflict do nothing;
end;
$$;

create function internal.set_store_domain(p_store_id uuid, p_spellings text[]) returns void
language plpgsql set search_path = '' as $$
declare
  v_domain text := p_spellings[1];
  v_store public.stores;
  v_shop_domains text[] := array(
    select domain from public.store_domains where store_id = p_store_id and domain like '%.myshopify.com'
  );
begin
  select * into strict v_store from public.stores where id = p_store_id for update;
  if v_store.domain = v_domain then return; end if;

  if internal.legacy_shops_named(p_spellings) = '{}' or internal.legacy_shops_named(p_spellings) && v_shop_domains then
    perform internal.add_domains(p_store_id, v_shop_domains, array[v_domain]);
  end if;
  if not exists (select from public.store_domains where store_id = p_store_id and domain = v_domain) then
    perform internal.refuse(
      'SHOP_ALREADY_CONNECTED', jsonb_build_object('message', v_domain || ' is the name of another shop.')
    );
  end if;
  update public.stores set domain = v_domain where id = p_store_id;
  perform internal.log_activity(
    p_store_id, 'store.domain_changed', 'operator', null, jsonb_build_object('from', v_store.domain, 'to', v_domain)
  );
end;
$$;
