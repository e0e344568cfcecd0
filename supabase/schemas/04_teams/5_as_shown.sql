-- A caller may say in `shown` what they were looking at. Each part that they give must still be so.
create function internal.require_as_shown(p_shown jsonb, p_now jsonb, p_message text) returns void
language plpgsql set search_path = '' as $$
begin
  if not p_now @> p_shown then
    perform internal.refuse(
      'CHANGED_SINCE_SHOWN', jsonb_build_object('message', p_message, 'details', jsonb_build_object('now', p_now))
    );
  end if;
end;
$$;

-- `p_shown` may hold `status` and `role`. Both are null for someone who is neither a member nor invited.
create function internal.require_member_as_shown(p_member internal.team_members, p_email text, p_shown jsonb) returns void
language plpgsql set search_path = '' as $$
begin
  if p_member.status = 'removed' then p_member := null; end if;
  perform internal.require_as_shown(
    p_shown, jsonb_build_object('status', p_member.status, 'role', p_member.role),
    format(
      case
        when p_member.status is null and p_shown ->> 'status' = 'pending' then '%s is no longer invited to this team.'
        when p_member.status is null then '%s is no longer on this team, or invited to it.'
        when p_member.status = 'pending' then '%s has an invitation already, as %s.'
        when p_shown ->> 'status' = 'pending' then '%s has accepted the invitation meanwhile, and stays on the team as %s.'
        else '%s is %s of this team now.'
      end,
      p_email, case p_member.role when 'owner' then 'the owner' when 'admin' then 'an admin' else 'a reader' end
    )
  );
end;
$$;
