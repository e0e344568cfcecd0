-- A team is the members of a store or of an organization. This file hides which, so that each rule is written once.
create type internal.team_kind as enum ('store', 'organization');

create view internal.teams with (security_invoker = true) as
select 'store'::internal.team_kind as kind, id, name, domain, null as slug, organization_id from public.stores
union all
select 'organization', id, name, null, slug, null from public.organizations;

create view internal.team_members with (security_invoker = true) as
select store_id as team_id, person_id, email, role, status, invited_by, updated_at, inviter_id, invited_at from public.store_users
union all
select organization_id, person_id, email, role, status, invited_by, updated_at, inviter_id, invited_at from public.organization_users;

create function internal.describe_team(p_team internal.teams) returns jsonb
language sql stable set search_path = ''
return to_jsonb(p_team) - 'id' - 'organization_id';

-- This and the next are null unless the person is active there.
create function internal.organization_role(p_organization_id uuid, p_person_id uuid) returns public.member_role
language sql stable set search_path = ''
return (
  select role from public.organization_users
  where organization_id = p_organization_id and person_id = p_person_id and status = 'active'
);

-- The role that a person has on a team, by any way. Null unless they are active there.
create function internal.active_role(p_team_id uuid, p_person_id uuid) returns public.member_role
language sql stable set search_path = ''
return coalesce(
  (select role from internal.store_roles(p_person_id, p_team_id) where status = 'active'),
  internal.organization_role(p_team_id, p_person_id)
);

-- What someone may still grant who is not the caller: the sender of an invitation, or whoever began a handshake.
create function internal.standing_role(p_team_id uuid, p_person_id uuid) returns public.member_role
language plpgsql stable set search_path = '' as $$
begin
  return case when not internal.is_banned(p_person_id) then internal.active_role(p_team_id, p_person_id) end;
end;
$$;

-- A team sees a person's name only while they are on it, since anyone can invite anyone.
-- It runs for each row of lists that force custom plans, and must not inherit that.
create function internal.name_on_team(p_team_id uuid, p_person_id uuid) returns text
language plpgsql stable strict set search_path = '' set plan_cache_mode = auto as $$
begin
  return (
    select name from public.users
    where id = p_person_id and name is not null and internal.standing_role(p_team_id, p_person_id) is not null
  );
end;
$$;

-- Puts changes to one team in a line. Whoever needs both locks the organization before its stores.
create function internal.lock_team(p_team_id uuid) returns void
language plpgsql set search_path = '' as $$
begin
  perform from public.organizations where id = p_team_id for no key update;
  perform from public.stores where id = p_team_id for no key update;
end;
$$;

create function internal.lock_teams_of(p_people uuid[]) returns void
language plpgsql set search_path = '' as $$
begin
  perform from public.organizations
  where id = any (array(select organization_id from public.organization_users where person_id = any (p_people)))
  order by id for no key update;
  perform from public.stores where id = any (array(select store_id from public.store_users where person_id = any (p_people)))
  order by id for no key update;
end;
$$;

create type internal.team_access as (team internal.teams, role public.member_role);

-- Like `internal.authorize`. `p_team` holds a store's `spellings` or an organization's `slug`.
create function internal.authorize_team(p_caller internal.caller, p_team jsonb, p_role public.member_role)
returns internal.team_access
language plpgsql set search_path = '' as $$
declare
  v_store_access internal.access;
  v_team internal.teams;
  v_role public.member_role;
  v_status public.member_status;
begin
  if p_team ? 'spellings' then
    v_store_access := internal.authorize(p_caller, array(select jsonb_array_elements_text(p_team -> 'spellings')), p_role);
    select * into v_team from internal.teams where id = (v_store_access.store).id;
    return row(v_team, v_store_access.role)::internal.team_access;
  end if;

  select * into v_team from internal.teams where kind = 'organization' and slug = p_team ->> 'slug';
  select role, status into v_role, v_status
  from public.organization_users where organization_id = v_team.id and person_id = p_caller.person_id;
  -- A credential for one store opens no organization.
  if v_role is null or p_caller.store_id is not null then
    perform internal.refuse('ORGANIZATION_NOT_FOUND');
  elsif v_status <> 'active' then
    perform internal.refuse('MEMBER_NOT_ACTIVE');
  elsif v_role < p_role then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS');
  end if;
  return row(v_team, v_role)::internal.team_access;
end;
$$;

-- Like `internal.authorize_change`: asks again behind the lock.
create function internal.authorize_team_change(p_caller internal.caller, p_team jsonb, p_role public.member_role)
returns internal.team_access
language plpgsql set search_path = '' as $$
begin
  if p_team ? 'spellings' then
    p_team := jsonb_build_object('spellings', array[((
      internal.authorize_change(p_caller, array(select jsonb_array_elements_text(p_team -> 'spellings')), p_role)
    ).store).shopify_domain]);
  else
    perform internal.lock_team(((internal.authorize_team(p_caller, p_team, p_role)).team).id);
  end if;
  return internal.authorize_team(p_caller, p_team, p_role);
end;
$$;

-- Owners manage admins and readers, and admins manage readers.
create function internal.require_rank(p_own public.member_role, p_managed public.member_role) returns void
language plpgsql set search_path = '' as $$
begin
  if p_own <= p_managed then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS');
  end if;
end;
$$;

create function internal.find_member(p_team_id uuid, p_person_id uuid) returns internal.team_members
language plpgsql stable set search_path = '' as $$
declare
  v_member internal.team_members;
begin
  select * into v_member from internal.team_members where team_id = p_team_id and person_id = p_person_id;
  return v_member;
end;
$$;

create function internal.put_member(p_team internal.teams, p_member internal.team_members) returns void
language plpgsql set search_path = '' as $$
begin
  execute format(
    $query$
      insert into public.%1$s_users (%1$s_id, person_id, role, status, invited_by, inviter_id, invited_at)
      values ($1, $2, $3, $4, $5, $6, $7)
      on conflict (%1$s_id, person_id) do update
        set role = $3, status = $4, invited_by = $5, inviter_id = $6, invited_at = $7, updated_at = now()
    $query$,
    p_team.kind
  ) using p_team.id, p_member.person_id, p_member.role, p_member.status, p_member.invited_by, p_member.inviter_id,
    p_member.invited_at;
end;
$$;

create function internal.set_removed_at(p_team internal.teams, p_person_id uuid, p_at timestamptz) returns void
language plpgsql set search_path = '' as $$
begin
  execute format('update public.%1$s_users set removed_at = $3 where %1$s_id = $1 and person_id = $2', p_team.kind)
  using p_team.id, p_person_id, p_at;
end;
$$;

-- A change of access to an organization is one to each of its stores, and is logged there. An invitation is none yet.
create function internal.log_team_change(
  p_team internal.teams, p_action text, p_actor_kind public.actor_kind, p_actor text, p_details jsonb
) returns void
language plpgsql set search_path = '' as $$
begin
  if p_team.kind = 'store' then
    perform internal.log_activity(p_team.id, p_action, p_actor_kind, p_actor, p_details);
  elsif p_action not like 'invitation.%' then
    perform internal.log_activity(
      id, replace(p_action, 'member.', 'organization_member.'), p_actor_kind, p_actor,
      p_details || jsonb_build_object('name', p_team.name)
    )
    from public.stores where organization_id = p_team.id;
  end if;
end;
$$;

-- Triggers end what went with it: the invitation, the keys, and their stores' place in an organization.
create function internal.end_membership(
  p_team internal.teams, p_member internal.team_members, p_action text, p_actor_kind public.actor_kind, p_actor text
) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.log_team_change(
    p_team, case when p_member.status = 'pending' and p_action not like 'invitation.%' then 'invitation.revoked' else p_action end,
    p_actor_kind, p_actor, jsonb_build_object('email', p_member.email)
  );
  if p_member.status = 'active' then
    perform internal.set_removed_at(p_team, p_member.person_id, case p_action when 'member.removed' then now() end);
  elsif (internal.find_member(p_team.id, p_member.person_id)).status = 'active' then
    -- It was an invitation to a higher role, as `invited_member` gives it, and their own role stays.
    delete from internal.invitations where p_team.id in (store_id, organization_id) and person_id = p_member.person_id;
    return;
  end if;
  p_member.role := least(p_member.role, 'admin');
  p_member.status := 'removed';
  perform internal.put_member(p_team, p_member);
end;
$$;
