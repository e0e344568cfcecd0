-- Changes to a store's names. The caller holds that store's lock.

-- Puts the stores that want one name in a line.
create function internal.lock_domains(p_domains text[]) returns void
language plpgsql set search_path = '' as $$
begin
  perform pg_advisory_xact_lock(hashtextextended('domain:' || name, 0))
  from (select distinct unnest(p_domains) as name order by 1) as names;
end;
$$;

-- A store that loses its canonical name falls back to its myshopify one.
create function internal.drop_domain(
  p_store_id uuid, p_domain text, p_action text, p_actor_kind public.actor_kind, p_actor text default null
) returns void
language plpgsql set search_path = '' as $$
begin
  perform from public.stores where id = p_store_id for no key update;
  update public.stores set domain = shopify_domain, name = case name when p_domain then shopify_domain else name end
  where id = p_store_id and domain = p_domain;
  delete from public.store_domains where store_id = p_store_id and domain = p_domain;
  if found then
    perform internal.log_activity(p_store_id, p_action, p_actor_kind, p_actor, jsonb_build_object('domain', p_domain));
  end if;
end;
$$;

-- Takes Shopify's word for a shop's names, which leave any other store. `p_asked_at` is from before Shopify was asked,
-- so that a slow answer does not take back a domain that has moved since.
create function internal.prove_domains(p_store_id uuid, p_shop_domains text[], p_primary text, p_asked_at timestamptz)
returns void
language plpgsql set search_path = '' as $$
declare
  v_name text;
  v_losers uuid[];
begin
  perform internal.lock_domains(p_shop_domains || p_primary);
  if exists (select from public.store_domains where store_id = p_store_id and primary_at > p_asked_at)
    or exists (select from public.store_domains where domain = p_primary and is_proven and primary_at > p_asked_at)
  then
    p_primary := null;
  end if;
  update public.store_domains set primary_at = null
  where store_id = p_store_id and primary_at is not null and domain <> p_primary;

  for v_name in
    select distinct proven from unnest(p_shop_domains || p_primary) as proven
    where proven is not null and not exists (select from public.stores where shopify_domain = proven and id <> p_store_id)
  loop
    v_losers := array(
      select store_id from public.store_domains
      where domain = v_name and store_id <> p_store_id order by store_id
    );
    perform internal.drop_domain(loser, v_name, 'domain.moved_away', 'shopify') from unnest(v_losers) as loser;
    insert into public.store_domains (domain, store_id, primary_at)
    values (v_name, p_store_id, case when v_name = p_primary and v_name not like '%.myshopify.com' then p_asked_at end)
    on conflict (store_id, domain) do update set primary_at = excluded.primary_at where excluded.primary_at is not null;
    if v_losers <> '{}' then
      perform internal.log_activity(p_store_id, 'domain.moved_here', 'shopify', null, jsonb_build_object('domain', v_name));
    end if;
  end loop;
end;
$$;

-- Once a store is disconnected we no longer hear from Shopify, and the domain may move unseen.
create function internal.doubt_primary_domain() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  update public.store_domains set primary_at = null where store_id = new.id and primary_at is not null;
  return null;
end;
$$;
create trigger doubt_primary_domain after update of disconnected_at on public.stores for each row
  when (new.disconnected_at is not null) execute function internal.doubt_primary_domain();

-- Adds names that a person typed, short of myshopify names and those that are proven for a shop.
create function internal.add_typed_domains(p_store_id uuid, p_domains text[]) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.lock_domains(p_domains);
  insert into public.store_domains (domain, store_id)
  select distinct typed, p_store_id from unnest(p_domains) as typed
  where typed not like '%.myshopify.com' and internal.proven_store(typed) is null
  on conflict do nothing;
end;
$$;

-- The same for one name, which is refused if the store does not then have it.
create function internal.add_typed_domain(p_store_id uuid, p_domain text) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.add_typed_domains(p_store_id, array[p_domain]);
  if not exists (select from public.store_domains where store_id = p_store_id and domain = p_domain) then
    perform internal.refuse(
      'SHOP_ALREADY_CONNECTED', jsonb_build_object('message', p_domain || ' is the name of another shop.')
    );
  end if;
end;
$$;

-- A canonical name is unique. One that was only typed is left to a legacy shop that has it.
create function internal.can_be_canonical(p_store_id uuid, p_spellings text[]) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return not exists (select from public.stores where domain = p_spellings[1] and id <> p_store_id) and (
    (internal.proven_store(p_spellings[1]) = p_store_id) is true or (
      select coalesce(bool_or(internal.proven_store(shop) is not distinct from p_store_id), true)
      from unnest(internal.legacy_shops_named(p_spellings)) as shop
    )
  );
end;
$$;

create function internal.domains_of(p_store_id uuid) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select jsonb_build_object(
      'domains', array_agg(domain order by domain),
      'added_domains', coalesce(array_agg(domain order by domain) filter (where not is_proven), '{}')
    )
    from public.store_domains where store_id = p_store_id
  );
end;
$$;

create function public.add_store_domain(p_caller jsonb, p_spellings text[], p_alias text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  c_limit constant integer := 20;
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_is_new boolean;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  v_is_new := not exists (select from public.store_domains where store_id = v_store.id and domain = p_alias);
  if v_is_new then
    perform internal.require_room(
      'MAX_DOMAINS_REACHED', (select count(*) from public.store_domains where store_id = v_store.id and not is_proven), c_limit
    );
    perform internal.add_typed_domain(v_store.id, p_alias);
    perform internal.log_activity(
      v_store.id, 'domain.added', v_caller.kind, v_caller.name, jsonb_build_object('domain', p_alias)
    );
  end if;
  return internal.answer(v_caller, internal.domains_of(v_store.id) || jsonb_build_object('changed', v_is_new), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.remove_store_domain(p_caller jsonb, p_spellings text[], p_alias text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_had_it boolean;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  v_had_it := exists (select from public.store_domains where store_id = v_store.id and domain = p_alias);
  if internal.proven_store(p_alias) = v_store.id then
    perform internal.refuse('VALIDATION_ERROR', jsonb_build_object(
      'message', p_alias || ' is this shop''s own name at Shopify, so it cannot be removed here.'
    ));
  end if;
  perform internal.forgo_legacy_names(v_store.id, p_alias);
  perform internal.drop_domain(v_store.id, p_alias, 'domain.removed', v_caller.kind, v_caller.name);
  return internal.answer(v_caller, internal.domains_of(v_store.id) || jsonb_build_object('changed', v_had_it), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- For the operator.
create function internal.set_store_domain(p_store_id uuid, p_spellings text[]) returns void
language plpgsql set search_path = '' as $$
declare
  v_domain text := p_spellings[1];
  v_store public.stores;
begin
  select * into strict v_store from public.stores where id = p_store_id for update;
  if v_store.domain = v_domain then return; end if;

  perform internal.add_typed_domain(p_store_id, v_domain);
  if not internal.can_be_canonical(p_store_id, p_spellings) then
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
