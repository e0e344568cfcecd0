-- One value rather than rows, so that the Data API's limit of 1,000 does not cut it short.
-- `p_domains` is an array of each domain's spellings.
create function public.list_connections(p_caller jsonb, p_domains jsonb default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_mine uuid[] := array(select store_id from internal.store_roles(v_caller.person_id) where status = 'active');
  v_wanted uuid[] := array(
    select unnest(case
      when internal.proven_store(spellings ->> 0) is not null then array[internal.proven_store(spellings ->> 0)]
      else internal.stores_that_typed(array(select jsonb_array_elements_text(spellings)), v_mine)
    end)
    from jsonb_array_elements(p_domains) as spellings
  );
begin
  return internal.answer(v_caller, jsonb_build_object('connections', array(
    select to_jsonb(connection) - 'store_id' || jsonb_build_object(
      'role', mine.role, 'domains', internal.domains_of(store_id) -> 'domains'
    )
    from internal.store_roles(v_caller.person_id) as mine
    join internal.connections as connection using (store_id)
    -- An ID token is for one shop, whatever else its person may open.
    where mine.status = 'active' and mine.store_id = coalesce(v_caller.store_id, mine.store_id)
      and (p_domains is null or mine.store_id = any (v_wanted))
    order by connection.domain
  )));
end;
$$;

create function internal.describe_store(p_store public.stores) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select to_jsonb(connection) || internal.domains_of(p_store.id) || jsonb_build_object(
      'owner_email', internal.email_of(p_store.owner_id), 'installed_at', p_store.installed_at
    )
    from internal.connections as connection
    where store_id = p_store.id
  );
end;
$$;

create function public.get_store(p_caller jsonb, p_spellings text[], p_role public.member_role) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  return internal.answer(
    v_caller,
    internal.describe_store(v_access.store) || jsonb_build_object(
      'role', v_access.role,
      'has_published', internal.has_published((v_access.store).id),
      'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'person_id', v_caller.person_id),
      -- For the last release's functions alone.
      'user', jsonb_build_object('id', v_caller.user_id, 'email', v_caller.email)
    ),
    (v_access.store).domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.rename_store(p_caller jsonb, p_spellings text[], p_name text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if p_name <> v_store.name then
    update public.stores set name = p_name where id = v_store.id;
    perform internal.log_activity(
      v_store.id, 'store.renamed', v_caller.kind, v_caller.name, jsonb_build_object('from', v_store.name, 'to', p_name)
    );
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain, 'name', p_name), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.disconnect_store(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if internal.disconnect(v_store.id, now()) then
    perform internal.log_activity(v_store.id, 'store.disconnected', v_caller.kind, v_caller.name);
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- For the operator: a page of stores by canonical domain. `p_search` is part of a domain, a name or the owner's address.
create function internal.list_stores(p_search text, p_after text, p_limit integer) returns jsonb
language plpgsql stable set search_path = '' set plan_cache_mode = force_custom_plan as $$
declare
  v_page jsonb[] := array(
    select internal.describe_store(store) from (
      select store from public.stores as store
      where domain > coalesce(p_after, '') and (
        p_search is null
        or strpos(lower(name), lower(p_search)) > 0
        or exists (select from public.users where id = owner_id and strpos(email, lower(p_search)) > 0)
        or exists (
          select from public.store_domains as known where store_id = store.id and strpos(known.domain, lower(p_search)) > 0
        )
      )
      order by domain limit p_limit + 1
    ) as page
  );
begin
  return jsonb_build_object(
    'stores', v_page[:p_limit], 'next_after', case when cardinality(v_page) > p_limit then v_page[p_limit] -> 'domain' end
  );
end;
$$;
