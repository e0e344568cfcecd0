create type internal.access as (store public.stores, role public.member_role);

-- Refuses a caller who lacks `p_role` on the store. Another's store gets the same answer as no store.
create function internal.authorize(p_caller internal.caller, p_spellings text[], p_role public.member_role)
returns internal.access
language plpgsql set search_path = '' as $$
declare
  v_store_id uuid := internal.resolve_store_for(p_caller, p_spellings);
  v_store public.stores;
  v_role public.member_role := p_caller.role;
  v_status public.member_status := 'active';
begin
  if v_store_id is null or v_store_id <> p_caller.store_id then
    perform internal.refuse('STORE_NOT_FOUND');
  end if;
  if v_role is null then
    select role, status into v_role, v_status from internal.store_roles(p_caller.person_id, v_store_id);
  end if;

  if v_role is null then
    perform internal.refuse('STORE_NOT_FOUND');
  elsif v_status <> 'active' then
    perform internal.refuse('MEMBER_NOT_ACTIVE');
  elsif v_role < p_role then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS');
  end if;
  select * into v_store from public.stores where id = v_store_id;
  return row(v_store, v_role)::internal.access;
end;
$$;

-- For a change: holds the store until the commit, so that the caller's role cannot be taken away in between.
create function internal.authorize_change(p_caller internal.caller, p_spellings text[], p_role public.member_role)
returns internal.access
language plpgsql set search_path = '' as $$
declare
  v_store public.stores := (internal.authorize(p_caller, p_spellings, p_role)).store;
begin
  perform from public.stores where id = v_store.id for no key update;
  -- By the name that cannot have moved to another store meanwhile.
  return internal.authorize(p_caller, array[v_store.shopify_domain], p_role);
end;
$$;

create function internal.my_store_ids() returns setof uuid
language plpgsql stable security definer set search_path = '' as $$
begin
  return query select store_id from internal.store_roles(internal.my_person_id()) where status = 'active';
end;
$$;

-- `= any (array(...))` is computed once and then drives an index scan, where `in (...)` would test every row.
create policy "Members read their stores" on public.stores for select to authenticated
  using (id = any (array(select internal.my_store_ids())));
create policy "Members read their stores' domains" on public.store_domains for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));

grant execute on function internal.my_store_ids to authenticated;
