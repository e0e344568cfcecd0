-- Which store a name leads to. `p_spellings` is the name's normalized form, then its Unicode one if it has any.

create function internal.proven_store(p_domain text) returns uuid
language plpgsql stable set search_path = '' as $$
begin
  return (select store_id from public.store_domains where domain = p_domain and is_proven);
end;
$$;

-- The stores that have a name which is not proven: those among `p_among`, or all. Left to choose, Postgres would plan
-- these lookups anew at every call, which takes longer than running them.
create function internal.stores_that_typed(p_spellings text[], p_among uuid[] default null) returns uuid[]
language plpgsql stable set search_path = '' set plan_cache_mode = force_generic_plan set enable_seqscan = off as $$
declare
  v_ids uuid[];
begin
  -- A caller's own stores are looked up one by one, since thousands of others may have added `localhost`.
  v_ids := case
    when p_among is null then array(select store_id from public.store_domains where domain = p_spellings[1] and not is_proven)
    else array(
      select own from unnest(p_among) as own
      where (select not is_proven from public.store_domains where store_id = own and domain = p_spellings[1])
    )
  end;
  -- The lookups below cost most, and could add nothing here.
  if p_among <@ v_ids or p_spellings[1] = 'localhost' then return v_ids; end if;
  return array(
    select id from (
      select unnest(v_ids) as id
      union
      select store_id from public.store_shopify_credentials where shopify_domain = p_spellings[1]
      union
      select unnest(internal.stores_with_legacy_name(p_spellings))
    ) as named
    where p_among is null or id = any (p_among)
  );
end;
$$;

-- Null if there is none. To choose between several could send a write to the wrong shop.
create function internal.only_store(p_domain text, p_ids uuid[]) returns uuid
language plpgsql stable set search_path = '' as $$
declare
  v_names text[];
begin
  if cardinality(p_ids) < 2 then return p_ids[1]; end if;
  v_names := array(select shopify_domain from public.stores where id = any (p_ids) order by 1 limit 20);
  perform internal.refuse('DOMAIN_AMBIGUOUS', jsonb_build_object(
    'message', format('%s is a name of %s. Use the myshopify name.', p_domain, array_to_string(v_names, ' and of ')),
    'details', jsonb_build_object('stores', v_names)
  ));
end;
$$;

-- For an operator, who may open any store.
create function internal.resolve_store(p_spellings text[]) returns uuid
language plpgsql stable set search_path = '' as $$
begin
  return coalesce(
    internal.proven_store(p_spellings[1]), internal.only_store(p_spellings[1], internal.stores_that_typed(p_spellings))
  );
end;
$$;

-- The caller may still have no role on it.
create function internal.resolve_store_for(p_caller internal.caller, p_spellings text[]) returns uuid
language plpgsql stable set search_path = '' as $$
declare
  v_proven uuid := internal.proven_store(p_spellings[1]);
  v_ids uuid[];
begin
  if v_proven is not null then return v_proven; end if;
  if p_caller.store_id is not null then
    return (internal.stores_that_typed(p_spellings, array[p_caller.store_id]))[1];
  end if;

  v_ids := internal.stores_that_typed(
    p_spellings, array(select store_id from internal.store_roles(p_caller.person_id) where status = 'active')
  );
  if v_ids <> '{}' then return internal.only_store(p_spellings[1], v_ids); end if;
  -- Someone who was removed, or is only invited, is told so. Such a store does not stand in the way of another.
  return (internal.stores_that_typed(p_spellings, array(select store_id from internal.store_roles(p_caller.person_id))))[1];
end;
$$;
