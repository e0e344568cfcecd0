create function internal.describe_organization(p_organization_id uuid, p_role public.member_role) returns jsonb
language sql stable set search_path = ''
return (
  select jsonb_build_object(
    'slug', slug,
    'name', name,
    'role', p_role,
    'member_count', (
      select count(*) from public.organization_users where organization_id = p_organization_id and status = 'active'
    ),
    'store_count', (select count(*) from public.stores where organization_id = p_organization_id),
    'created_at', created_at
  )
  from public.organizations where id = p_organization_id
);

create function public.create_organization(p_caller jsonb, p_name text, p_slug text, p_idempotency jsonb default null)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  c_limit constant integer := 50;
  v_caller internal.caller := internal.admit(p_caller);
  v_id uuid;
begin
  if internal.recall(v_caller, p_idempotency) is not null then
    return public.get_organization(p_caller || jsonb_build_object('rate', v_caller.rate), jsonb_build_object('slug', p_slug));
  end if;
  perform from public.users where id = v_caller.person_id for no key update;
  perform internal.require_room(
    'MAX_ORGANIZATIONS_REACHED',
    (select count(*) from public.organization_users where person_id = v_caller.person_id and role = 'owner'), c_limit
  );
  insert into public.organizations (name, slug) values (p_name, p_slug) on conflict (slug) do nothing returning id into v_id;
  if not found then
    perform internal.refuse('ORGANIZATION_SLUG_TAKEN');
  end if;
  insert into public.organization_users (organization_id, person_id, role, status)
  values (v_id, v_caller.person_id, 'owner', 'active');
  perform internal.remember(internal.idempotency_hash(v_caller, p_idempotency), '{}');
  return internal.answer(v_caller, jsonb_build_object('organization', internal.describe_organization(v_id, 'owner')));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.list_organizations(p_caller jsonb, p_offset integer, p_limit integer) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(v_caller, (
    with mine as (
      select id, role, row_number() over (order by lower(name), slug) as position
      from public.organization_users join public.organizations on id = organization_id
      where person_id = v_caller.person_id and status = 'active'
    )
    select jsonb_build_object(
      'total', (select count(*) from mine),
      'organizations', array(
        select internal.describe_organization(id, role)
        from (select * from mine order by position offset p_offset limit p_limit) as page
        order by position
      )
    )
  ));
end;
$$;

create function public.get_organization(p_caller jsonb, p_team jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
begin
  v_access := internal.authorize_team(v_caller, p_team, 'reader');
  return internal.answer(
    v_caller, jsonb_build_object('organization', internal.describe_organization((v_access.team).id, v_access.role))
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.rename_organization(p_caller jsonb, p_team jsonb, p_name text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_id uuid;
begin
  v_id := ((internal.authorize_team_change(v_caller, p_team, 'owner')).team).id;
  update public.organizations set name = p_name where id = v_id;
  return internal.answer(v_caller, jsonb_build_object('organization', internal.describe_organization(v_id, 'owner')));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.delete_organization(p_caller jsonb, p_team jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_organization internal.teams;
begin
  v_organization := (internal.authorize_team_change(v_caller, p_team, 'owner')).team;
  perform internal.lock_organization_stores(v_organization.id);
  perform internal.take_out_store(id, v_caller.kind, v_caller.name)
  from public.stores where organization_id = v_organization.id;
  delete from public.organizations where id = v_organization.id;
  return internal.answer(v_caller, jsonb_build_object('slug', v_organization.slug));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- For the operator. The new owner need not be a member yet.
create function internal.transfer_organization(p_slug text, p_email text) returns void
language plpgsql set search_path = '' as $$
declare
  v_team internal.teams;
begin
  select * into v_team from internal.teams where kind = 'organization' and slug = p_slug;
  if not found then
    perform internal.refuse('ORGANIZATION_NOT_FOUND', jsonb_build_object('message', format('No organization has the slug %s.', p_slug)));
  end if;
  perform internal.lock_team(v_team.id);
  perform internal.transfer_team(v_team, internal.person_for(p_email), 'operator', null);
end;
$$;
