-- When two people turn out to be one, they keep each role and each waiting invitation. Only a removal from that team
-- outranks a role, and only one that was given before it.

-- Set on an invitation to a higher role than its person has already. Only a merge leaves them with both.
alter table internal.invitations add column raised_role public.member_role;

-- The place that an invitation offers. It is active if they have that role already.
create function internal.invited_member(p_invitation internal.invitations) returns internal.team_members
language plpgsql stable set search_path = '' as $$
declare
  v_member internal.team_members :=
    internal.find_member(coalesce(p_invitation.store_id, p_invitation.organization_id), p_invitation.person_id);
begin
  if p_invitation.raised_role is not null then
    v_member.role := p_invitation.raised_role;
    v_member.status := 'pending';
  end if;
  return v_member;
end;
$$;

-- Any change of their role ends such an invitation, so that it cannot undo a later decision.
create trigger end_raising_invitation after update of role on public.store_users for each row
  when (old.status = 'active' and old.role <> new.role) execute function internal.end_invitation('store_id');
create trigger end_raising_invitation after update of role on public.organization_users for each row
  when (old.status = 'active' and old.role <> new.role) execute function internal.end_invitation('organization_id');

-- A removal counts until that person joins again.
create function internal.last_removal(p_team_id uuid, p_people uuid[]) returns timestamptz
language sql stable set search_path = ''
return greatest(
  (select max(removed_at) from public.store_users where store_id = p_team_id and person_id = any (p_people) and status <> 'active'),
  (
    select max(removed_at) from public.organization_users
    where organization_id = p_team_id and person_id = any (p_people) and status <> 'active'
  )
);

-- One that they can accept, and then the higher role, and then the newer.
create function internal.best_invitation(p_team_id uuid, p_people uuid[]) returns internal.invitations
language sql stable set search_path = ''
return (
  select invitation from internal.invitations as invitation, internal.invited_member(invitation) as member
  where p_team_id in (store_id, organization_id) and invitation.person_id = any (p_people) and member.status = 'pending'
  order by internal.invitation_status(invitation, member.role) = 'pending' and sender_id <> all (p_people) desc,
    member.role desc, expires_at desc
  limit 1
);

-- Leaves two people with one place on a team, under either's id.
create function internal.merge_places(p_team internal.teams, p_people uuid[]) returns void
language plpgsql set search_path = '' as $$
declare
  v_removed_at timestamptz := internal.last_removal(p_team.id, p_people);
  v_invitation internal.invitations := internal.best_invitation(p_team.id, p_people);
  v_invited internal.team_members := internal.invited_member(v_invitation);
  v_kept internal.team_members;
begin
  perform internal.end_membership(p_team, member, 'member.removed', 'system', null)
  from internal.team_members as member
  where team_id = p_team.id and person_id = any (p_people) and status = 'active' and role <> 'owner' and updated_at < v_removed_at;

  select * into v_kept from internal.team_members where team_id = p_team.id and person_id = any (p_people)
  order by status desc, role desc, updated_at desc limit 1;
  execute format('delete from public.%1$s_users where %1$s_id = $1 and person_id = any ($2)', p_team.kind)
  using p_team.id, array_remove(p_people, v_kept.person_id);
  perform internal.set_removed_at(p_team, v_kept.person_id, v_removed_at);
  if v_invitation.id is null then return; end if;

  if v_kept.status <> 'active' then
    v_invited.person_id := v_kept.person_id;
    perform internal.put_member(p_team, v_invited);
  end if;
  -- Even one that adds nothing stays, so that its link can say that they are a member already.
  v_invitation.person_id := v_kept.person_id;
  v_invitation.raised_role := case when v_kept.status = 'active' and v_invited.role > v_kept.role then v_invited.role end;
  delete from internal.invitations where p_team.id in (store_id, organization_id) and person_id = v_kept.person_id;
  insert into internal.invitations select v_invitation.*;
end;
$$;

create function internal.merge_memberships(p_from uuid, p_into uuid) returns void
language plpgsql set search_path = '' as $$
declare
  v_team internal.teams;
begin
  for v_team in
    select * from internal.teams where id = any (array(
      select team_id from internal.team_members where person_id = p_from
      intersect select team_id from internal.team_members where person_id = p_into
    ))
  loop
    perform internal.merge_places(v_team, array[p_from, p_into]);
  end loop;

  update public.store_users set person_id = p_into where person_id = p_from;
  update public.organization_users set person_id = p_into where person_id = p_from;
  update public.store_users set inviter_id = p_into where inviter_id = p_from;
  update public.organization_users set inviter_id = p_into where inviter_id = p_from;
end;
$$;
