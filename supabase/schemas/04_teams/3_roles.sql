-- The one definition of "role on this store". RLS and every function go through it.
create view internal.store_memberships with (security_invoker = true) as
select store_id, person_id, role, status
from public.store_users
union all
select store.id, member.person_id, least(member.role, 'admin'), member.status
from public.organization_users as member
join public.stores as store using (organization_id);

-- A person's best membership of one store, or of each.
create function internal.store_roles(p_person_id uuid, p_store_id uuid default null)
returns table (store_id uuid, role public.member_role, status public.member_status)
language plpgsql stable rows 10 set search_path = '' set plan_cache_mode = force_generic_plan as $$
begin
  -- Two statements, so that each has a plan that starts from the right index.
  if p_store_id is null then
    return query
    select distinct on (m.store_id) m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.person_id = p_person_id
    order by m.store_id, m.status desc, m.role desc;
  else
    return query
    select m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.store_id = p_store_id and m.person_id = p_person_id
    order by m.status desc, m.role desc
    limit 1;
  end if;
end;
$$;
