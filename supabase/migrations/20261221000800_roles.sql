-- The one definition of "role on this store". RLS and every function go through it.
create view internal.store_memberships with (security_invoker = true) as
select store_id, email, user_id, role, status
from public.store_users
union all
select store.id, member.email, member.user_id, least(member.role, 'admin'), member.status
from public.organization_users as member
join public.stores as store using (organization_id);

-- A person's best membership of one store, or of each. With no `p_user_id`, their account is whichever has the address now.
create function internal.store_roles(p_user_id uuid, p_email text, p_store_id uuid default null)
returns table (store_id uuid, role public.member_role, status public.member_status)
language plpgsql stable rows 10 set search_path = '' set plan_cache_mode = force_generic_plan as $$
begin
  if p_user_id is null then
    select id into p_user_id from auth.users where email = p_email and is_sso_user = false;
  end if;

  -- Two statements, so that each has a plan that starts from the right index.
  if p_store_id is null then
    return query
    select distinct on (m.store_id) m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.user_id = p_user_id or (m.user_id is null and m.email = p_email)
    order by m.store_id, m.status desc, m.role desc;
  else
    return query
    select m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.store_id = p_store_id
      and case when m.user_id is null then m.email = p_email else m.user_id = p_user_id end
    order by m.status desc, m.role desc
    limit 1;
  end if;
end;
$$;

create type internal.access as (store public.stores, role public.member_role);

-- Refuses a caller who lacks `p_role` on the store. Another's store gets the same answer as no store.
create function internal.authorize(p_caller internal.caller, p_spellings text[], p_role public.member_role)
returns internal.access
language plpgsql set search_path = '' as $$
declare
  v_store_id uuid := internal.resolve_store(p_spellings);
  v_store public.stores;
  v_role public.member_role := p_caller.role;
  v_status public.member_status := 'active';
begin
  if v_store_id is null or v_store_id <> p_caller.store_id then
    perform internal.refuse('STORE_NOT_FOUND');
  end if;
  if v_role is null then
    select role, status into v_role, v_status from internal.store_roles(p_caller.user_id, p_caller.email, v_store_id);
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
  v_access internal.access := internal.authorize(p_caller, p_spellings, p_role);
begin
  perform from public.stores where id = (v_access.store).id for no key update;
  return internal.authorize(p_caller, p_spellings, p_role);
end;
$$;

create function internal.my_store_ids() returns setof uuid
language plpgsql stable security definer set search_path = '' as $$
declare
  v_email text := internal.my_email();
begin
  if v_email is not null then
    return query select store_id from internal.store_roles(auth.uid(), v_email) where status = 'active';
  end if;
end;
$$;

-- `= any (array(...))` is computed once and then drives an index scan, where `in (...)` would test every row.
create policy "Members read their stores" on public.stores for select to authenticated
  using (id = any (array(select internal.my_store_ids())));
create policy "Members read their stores' domains" on public.store_domains for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));
create policy "Members read their teams" on public.store_users for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));

revoke all on all functions in schema internal from public;
grant execute on function internal.my_store_ids to authenticated;
