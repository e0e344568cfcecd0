-- The invited person's side. They find an invitation by its link, or in their own list.

-- Staff answer only their own shop's, and only by the address that Shopify gives today: an old match does not do.
create function internal.is_invitation_for(p_invitation internal.invitations, p_caller internal.caller) returns boolean
language sql stable set search_path = ''
return (
  (p_invitation).person_id = (p_caller).person_id and (
    (p_caller).store_id is null
    or (p_caller).store_id = (p_invitation).store_id and internal.person_at((p_caller).email) = (p_invitation).person_id
  )
) is true;

create function internal.describe_to_invitee(p_invitation internal.invitations, p_role public.member_role) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select jsonb_build_object(
      'id', p_invitation.id,
      'team', internal.describe_team(team),
      'shopify_domain', (select shopify_domain from public.stores where id = p_invitation.store_id),
      'role', p_role,
      'invited_by', sender.email,
      'invited_by_name', sender.name,
      'expires_at', p_invitation.expires_at
    )
    from internal.teams as team, public.users as sender
    where team.id = coalesce(p_invitation.store_id, p_invitation.organization_id) and sender.id = p_invitation.sender_id
  );
end;
$$;

create function public.list_own_invitations(p_caller jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  c_limit constant integer := 20;
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(v_caller, jsonb_build_object('invitations', array(
    select internal.describe_to_invitee(invitation, member.role)
    from internal.invitations as invitation, internal.invited_member(invitation) as member
    where invitation.person_id = v_caller.person_id and internal.is_invitation_for(invitation, v_caller)
      and member.status = 'pending' and internal.invitation_status(invitation, member.role) = 'pending'
    order by invitation.expires_at desc limit c_limit
  )));
end;
$$;

-- Finds an invitation that waits for the caller, and locks its team.
create function internal.hold_invitation(p_caller internal.caller, p_token_hash text, p_id uuid) returns internal.invitations
language plpgsql set search_path = '' as $$
declare
  v_invitation internal.invitations;
begin
  select * into v_invitation from internal.invitations as invitation
  where p_token_hash in (token_hash, mailed_hash) or id = p_id and internal.is_invitation_for(invitation, p_caller);
  perform internal.lock_team(coalesce(v_invitation.store_id, v_invitation.organization_id));
  -- Read again behind the lock: a revocation, or the same link in another tab, may have come first.
  select * into v_invitation from internal.invitations where id = v_invitation.id;
  if not found then
    perform internal.refuse('INVITATION_NOT_FOUND');
  elsif not internal.is_invitation_for(v_invitation, p_caller) then
    perform internal.refuse('INVITATION_FOR_ANOTHER_EMAIL');
  elsif (internal.invited_member(v_invitation)).status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You are a member already, under an earlier address."}');
  end if;
  return v_invitation;
end;
$$;

-- Shows an invitation to the person whom it is for, and accepts it if they say so.
create function public.open_invitation(
  p_caller jsonb, p_accept boolean, p_token_hash text default null, p_id uuid default null, p_shown jsonb default '{}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_invitation internal.invitations;
  v_team internal.teams;
  v_member internal.team_members;
begin
  v_invitation := internal.hold_invitation(v_caller, p_token_hash, p_id);
  select * into v_team from internal.teams where id = coalesce(v_invitation.store_id, v_invitation.organization_id);
  v_member := internal.invited_member(v_invitation);
  case internal.invitation_status(v_invitation, v_member.role)
    when 'expired' then perform internal.refuse('INVITATION_EXPIRED');
    when 'void' then perform internal.refuse(
      'INVITATION_EXPIRED', '{"message": "Whoever invited you can no longer give this role. Ask for a new invitation."}'
    );
    else null;
  end case;

  if p_accept then
    perform internal.require_as_shown(
      p_shown, jsonb_build_object('role', v_member.role),
      format('The role in this invitation has been changed to %s. Accept again if you want it.', v_member.role)
    );
    v_member.status := 'active';
    perform internal.put_member(v_team, v_member);
    perform internal.log_team_change(
      v_team, 'member.joined', v_caller.kind, v_caller.name, jsonb_build_object('email', v_member.email, 'role', v_member.role)
    );
  end if;
  return internal.answer(v_caller, internal.describe_to_invitee(v_invitation, v_member.role), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.decline_invitation(p_caller jsonb, p_token_hash text default null, p_id uuid default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_invitation internal.invitations;
  v_team internal.teams;
begin
  v_invitation := internal.hold_invitation(v_caller, p_token_hash, p_id);
  select * into v_team from internal.teams where id = coalesce(v_invitation.store_id, v_invitation.organization_id);
  perform internal.end_membership(
    v_team, internal.invited_member(v_invitation), 'invitation.declined', v_caller.kind, v_caller.name
  );
  return internal.answer(v_caller, jsonb_build_object('team', internal.describe_team(v_team)), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
