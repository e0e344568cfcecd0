-- The role that a person has on a store through its organization.
create function internal.inherited_role(p_team internal.teams, p_person_id uuid) returns public.member_role
language sql stable set search_path = ''
return (
  select least(role, 'admin') from internal.organization_role((p_team).organization_id, p_person_id) as role
  where role is not null
);

-- A team's own members and invitees, and then those who are there only through the store's organization.
create function internal.team_roster(p_team internal.teams) returns setof internal.team_members
language plpgsql stable set search_path = '' as $$
begin
  return query
  with own as not materialized (select * from internal.team_members where team_id = p_team.id and status <> 'removed')
  select * from own
  union all
  -- Who invited them is the organization's own business.
  select team_id, person_id, email, least(role, 'admin'), status, null, updated_at, null, null
  from internal.team_members as inherited
  where team_id = p_team.organization_id and status = 'active'
    and not exists (select from own where own.person_id = inherited.person_id);
end;
$$;

create function public.list_team(p_caller jsonb, p_team jsonb, p_offset integer, p_limit integer) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_roster internal.team_members[];
begin
  v_access := internal.authorize_team(v_caller, p_team, 'reader');
  v_team := v_access.team;
  v_roster := array(select member from internal.team_roster(v_team) as member order by status desc, role desc, email);
  return internal.answer(v_caller, jsonb_build_object(
    'team', internal.describe_team(v_team),
    'role', v_access.role,
    'organization', (
      select jsonb_build_object('slug', slug, 'name', name) from public.organizations where id = v_team.organization_id
    ),
    'total', cardinality(v_roster),
    'members', array(
      select jsonb_build_object(
        'email', member.email,
        'name', internal.name_on_team(v_team.id, member.person_id),
        'invited_by', member.invited_by,
        'invited_by_name', internal.name_on_team(v_team.id, member.inviter_id),
        'invited_at', member.invited_at,
        'role', member.role,
        'status', member.status,
        'direct', member.team_id = v_team.id,
        'organization_role', internal.inherited_role(v_team, member.person_id),
        'is_you', member.person_id = v_caller.person_id,
        'invitation', (
          select internal.describe_invitation(invitation, invited.role)
          from internal.invitations as invitation, internal.invited_member(invitation) as invited
          where v_team.id in (store_id, organization_id) and invitation.person_id = member.person_id
            and invited.status = 'pending'
        )
      )
      from unnest(v_roster[p_offset + 1 : p_offset + p_limit]) as member
    )
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- Refuses a change to someone who is not the team's own member, and says so if they are its organization's.
create function internal.refuse_non_member(p_team internal.teams, p_email text) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.refuse(case (internal.find_member(p_team.organization_id, internal.person_at(p_email))).status
    when 'active' then 'ACCESS_THROUGH_ORGANIZATION'
    else 'MEMBER_NOT_FOUND'
  end);
end;
$$;

create function public.set_member_role(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_team internal.teams;
  v_member internal.team_members;
begin
  -- An admin manages readers alone, and so has no other role to give them.
  v_team := (internal.authorize_team_change(v_caller, p_team, 'owner')).team;
  v_member := internal.find_member(v_team.id, internal.person_at(p_email));
  if v_member.status is null or v_member.status = 'removed' then
    perform internal.refuse_non_member(v_team, p_email);
  elsif v_member.role = 'owner' then
    perform internal.refuse('OWNER_REQUIRED');
  end if;

  if v_member.role <> p_role then
    perform internal.log_team_change(
      v_team, case v_member.status when 'active' then 'member.role_changed' else 'invitation.role_changed' end,
      v_caller.kind, v_caller.name, jsonb_build_object('email', v_member.email, 'from', v_member.role, 'to', p_role)
    );
    v_member.role := p_role;
    perform internal.put_member(v_team, v_member);
    -- The role is now the owner's gift, whoever sent the link.
    update internal.invitations set sender_id = v_caller.person_id
    where v_team.id in (store_id, organization_id) and person_id = v_member.person_id;
  else
    -- Confirming their role withdraws an invitation to a higher one.
    perform internal.end_membership(v_team, internal.invited_member(invitation), 'invitation.revoked', v_caller.kind, v_caller.name)
    from internal.invitations as invitation
    where v_team.id in (store_id, organization_id) and person_id = v_member.person_id and raised_role is not null;
  end if;
  return internal.answer(v_caller, jsonb_build_object(
    'email', v_member.email,
    'role', p_role,
    'organization_role', internal.inherited_role(v_team, v_member.person_id)
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- Removes a member, revokes an invitation, or lets the caller leave.
create function public.remove_member(p_caller jsonb, p_team jsonb, p_email text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_member internal.team_members;
  v_is_leaving boolean;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'reader');
  v_team := v_access.team;
  v_member := internal.find_member(v_team.id, internal.person_at(p_email));
  v_is_leaving := v_member.person_id = v_caller.person_id;
  if v_member.status is null or v_member.status = 'removed' then
    perform internal.refuse_non_member(v_team, p_email);
  elsif not v_is_leaving then
    perform internal.require_rank(v_access.role, v_member.role);
  elsif v_member.role = 'owner' then
    perform internal.refuse('OWNER_REQUIRED');
  end if;

  perform internal.end_membership(
    v_team, v_member, case when v_is_leaving then 'member.left' else 'member.removed' end, v_caller.kind, v_caller.name
  );
  return internal.answer(v_caller, jsonb_build_object(
    'email', v_member.email,
    'organization_role', internal.inherited_role(v_team, v_member.person_id)
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- The former owner, if there is one, stays on as an admin.
create function internal.transfer_team(
  p_team internal.teams, p_heir_id uuid, p_actor_kind public.actor_kind, p_actor text
) returns void
language plpgsql set search_path = '' as $$
declare
  v_owner_id uuid := (select person_id from internal.team_members where team_id = p_team.id and role = 'owner');
  v_heir internal.team_members := internal.find_member(p_team.id, p_heir_id);
begin
  if v_owner_id = p_heir_id then return; end if;
  perform internal.log_team_change(
    p_team, p_team.kind || '.transferred', p_actor_kind, p_actor,
    jsonb_build_object('from', internal.email_of(v_owner_id), 'to', internal.email_of(p_heir_id))
  );
  if p_team.kind = 'store' then
    perform internal.set_owner(p_team.id, p_heir_id);
  else
    update public.organization_users set role = 'admin', updated_at = now()
    where organization_id = p_team.id and role = 'owner';
    v_heir := row(p_team.id, p_heir_id, null, 'owner', 'active', v_heir.invited_by, null, v_heir.inviter_id, v_heir.invited_at);
    perform internal.put_member(p_team, v_heir);
  end if;
  perform internal.tell_new_owner(p_team);
end;
$$;

create function public.transfer_ownership(p_caller jsonb, p_team jsonb, p_email text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_team internal.teams;
  v_heir_id uuid;
begin
  v_team := (internal.authorize_team_change(v_caller, p_team, 'owner')).team;
  v_heir_id := internal.person_at(p_email);
  if internal.active_role(v_team.id, v_heir_id) is null then
    perform internal.refuse('MEMBER_NOT_FOUND', jsonb_build_object(
      'message', 'Only a member of this team can become its owner. Invite them, and wait until they have accepted.'
    ));
  end if;

  perform internal.transfer_team(v_team, v_heir_id, v_caller.kind, v_caller.name);
  return internal.answer(v_caller, jsonb_build_object('owner_email', internal.email_of(v_heir_id)), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
