-- The link that makes a pending member active. The role is the member's.
create table internal.invitations (
  id uuid primary key default gen_random_uuid(),
  token_hash text not null unique,
  store_id uuid,
  organization_id uuid,
  expires_at timestamptz not null default now() + interval '7 days',
  person_id uuid not null,
  sender_id uuid not null references public.users on delete cascade,
  -- For a request that may be repeated: the link that was mailed, which still works after a repeat has shown a new one.
  mailed_hash text unique,
  -- Set until the mail server has taken that mail. Past this time, its sender has died.
  mailing_until timestamptz,
  check (num_nonnulls(store_id, organization_id) = 1),
  unique (store_id, person_id),
  unique (organization_id, person_id),
  foreign key (store_id, person_id) references public.store_users on update cascade on delete cascade,
  foreign key (organization_id, person_id) references public.organization_users on update cascade on delete cascade
);
create index invitations_by_person on internal.invitations (person_id);
create index invitations_by_sender on internal.invitations (sender_id);
alter table internal.invitations enable row level security;
-- Kept for a while, so that a late visitor is told that the link has expired.
insert into internal.retention (table_name, keep_for) values ('internal.invitations', '30 days');

-- Whatever ends the wait ends the link: accepting, removal, or being made the owner.
create function internal.end_invitation() returns trigger
language plpgsql security definer set search_path = '' as $$
declare
  v_team_id uuid := to_jsonb(new) ->> tg_argv[0];
begin
  delete from internal.invitations where v_team_id in (store_id, organization_id) and person_id = new.person_id;
  return null;
end;
$$;
create trigger end_invitation after update of status on public.store_users for each row
  when (new.status not in (old.status, 'pending')) execute function internal.end_invitation('store_id');
create trigger end_invitation after update of status on public.organization_users for each row
  when (new.status not in (old.status, 'pending')) execute function internal.end_invitation('organization_id');

-- `void` means that the sender could not give this role today, or has turned out to be the person invited.
create function internal.invitation_status(p_invitation internal.invitations, p_role public.member_role) returns text
language plpgsql stable set search_path = '' as $$
begin
  return case
    when p_invitation.expires_at <= now() then 'expired'
    when p_invitation.sender_id <> p_invitation.person_id
      and internal.standing_role(coalesce(p_invitation.store_id, p_invitation.organization_id), p_invitation.sender_id) > p_role
      then 'pending'
    else 'void'
  end;
end;
$$;

create function internal.describe_invitation(p_invitation internal.invitations, p_role public.member_role) returns jsonb
language sql stable set search_path = ''
return jsonb_build_object(
  'id', (p_invitation).id,
  'email', internal.email_of((p_invitation).person_id),
  'role', p_role,
  'status', internal.invitation_status(p_invitation, p_role),
  'expires_at', (p_invitation).expires_at
);

-- Keeps a team's latest removals. Without this, inviting and revoking in a loop would add people without end.
create function internal.trim_removed_members(p_team internal.teams, p_keep integer) returns void
language plpgsql set search_path = '' as $$
declare
  v_people uuid[] := array(
    select person_id from internal.team_members where team_id = p_team.id and status = 'removed'
    order by updated_at desc offset p_keep
  );
begin
  if v_people = '{}' then return; end if;
  execute format('delete from public.%1$s_users where %1$s_id = $1 and person_id = any ($2)', p_team.kind)
  using p_team.id, v_people;
  perform from public.users where id = any (v_people) and auth_user_id is null order by id for update;
  delete from public.users as person
  where id = any (v_people) and auth_user_id is null
    and not exists (select from internal.team_members where person_id = person.id)
    and not exists (select from public.licenses where user_id = person.id);
end;
$$;

-- Replaces any earlier invitation of this person's. The caller holds the team's lock, and has checked the roles.
create function internal.add_invitation(
  p_team internal.teams, p_caller internal.caller, p_person_id uuid, p_role public.member_role, p_token_hash text
) returns internal.invitations
language plpgsql set search_path = '' as $$
declare
  c_max_pending constant integer := 100;
  c_max_members constant integer := 1000;
  v_invitation internal.invitations;
begin
  perform internal.require_room('MAX_MEMBERS_REACHED', (
    select count(*) from internal.team_members where team_id = p_team.id and status <> 'removed' and person_id <> p_person_id
  ), c_max_members);
  delete from internal.invitations where p_team.id in (store_id, organization_id) and person_id = p_person_id;
  if c_max_pending <= (
    select count(*) from internal.invitations where p_team.id in (store_id, organization_id) and expires_at > now()
  ) then
    perform internal.refuse('MAX_INVITATIONS_REACHED');
  end if;

  perform internal.put_member(p_team, jsonb_populate_record(null::internal.team_members, jsonb_build_object(
    'person_id', p_person_id, 'role', p_role, 'status', 'pending',
    'invited_by', internal.email_of(p_caller.person_id), 'inviter_id', p_caller.person_id, 'invited_at', now()
  )));
  perform internal.trim_removed_members(p_team, c_max_members);
  insert into internal.invitations (token_hash, store_id, organization_id, person_id, sender_id)
  values (
    p_token_hash, case p_team.kind when 'store' then p_team.id end,
    case p_team.kind when 'organization' then p_team.id end, p_person_id, p_caller.person_id
  )
  returning * into v_invitation;
  return v_invitation;
end;
$$;

-- Ends the invitation that another takes the place of, unless it has ended already.
create function internal.revoke_replaced(p_access internal.team_access, p_caller internal.caller, p_email text) returns void
language plpgsql set search_path = '' as $$
declare
  v_member internal.team_members := internal.find_member((p_access.team).id, internal.person_at(p_email));
begin
  if v_member.status is null then
    perform internal.refuse('CHANGED_SINCE_SHOWN', jsonb_build_object('message', format(
      'No invitation to this team is for %s. They may have changed their address, so look at the team again.', p_email
    )));
  elsif v_member.status <> 'removed' then
    perform internal.require_member_as_shown(v_member, p_email, '{"status": "pending"}');
    perform internal.require_rank(p_access.role, v_member.role);
    perform internal.end_membership(p_access.team, v_member, 'invitation.revoked', p_caller.kind, p_caller.name);
  end if;
end;
$$;

-- Says whether this request is to mail its link. `earlier_mail` is for a repeat, which sends no second one.
create function internal.begin_invitation_mail(p_invitation internal.invitations, p_sender public.users, p_may_repeat boolean)
returns jsonb
language plpgsql set search_path = '' as $$
declare
  -- Anyone can make an organization and name it, so without this anyone could send mail through us at will.
  c_mails_per_day constant integer := 200;
begin
  if p_invitation.mailing_until > now() then
    return '{"may_mail": false, "earlier_mail": "sending"}';
  elsif p_invitation.mailed_hash is not null and p_invitation.mailing_until is null then
    return '{"may_mail": false, "earlier_mail": "sent"}';
  elsif internal.count_use('mail:' || coalesce(p_sender.auth_user_id, p_sender.id), now() + interval '1 day') > c_mails_per_day then
    return '{"may_mail": false}';
  end if;
  update internal.invitations set mailed_hash = token_hash, mailing_until = now() + interval '15 seconds'
  where id = p_invitation.id and p_may_repeat;
  return '{"may_mail": true}';
end;
$$;

create function public.finish_invitation_mail(p_token_hash text, p_was_sent boolean) returns void
language plpgsql security definer set search_path = '' as $$
begin
  update internal.invitations set mailed_hash = case when p_was_sent then mailed_hash end, mailing_until = null
  where mailed_hash = p_token_hash;
end;
$$;

create function public.invite_member(
  p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text, p_idempotency jsonb default null,
  p_replaces text default null, p_shown jsonb default '{}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_earlier_id uuid;
  v_sender public.users;
  v_person_id uuid;
  v_member internal.team_members;
  v_invitation internal.invitations;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'admin');
  v_team := v_access.team;
  perform internal.require_rank(v_access.role, p_role);
  v_earlier_id := internal.recall(v_caller, p_idempotency) ->> 'id';
  v_person_id := internal.person_for(p_email);
  v_member := internal.find_member(v_team.id, v_person_id);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER');
  elsif v_person_id = v_caller.person_id then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You cannot invite yourself. Ask the owner to."}');
  elsif v_member.status = 'pending' then
    perform internal.require_rank(v_access.role, v_member.role);
  end if;

  if v_earlier_id is null then
    perform internal.require_member_as_shown(v_member, p_email, p_shown);
    perform internal.revoke_replaced(v_access, v_caller, p_replaces)
    where p_replaces is not null and internal.person_at(p_replaces) is distinct from v_person_id;
    v_invitation := internal.add_invitation(v_team, v_caller, v_person_id, p_role, p_token_hash);
    perform internal.remember(internal.idempotency_hash(v_caller, p_idempotency), jsonb_build_object('id', v_invitation.id));
    perform internal.log_team_change(
      v_team, 'invitation.created', v_caller.kind, v_caller.name, jsonb_build_object('email', p_email, 'role', p_role)
    );
  else
    update internal.invitations set token_hash = p_token_hash
    where id = v_earlier_id and v_team.id in (store_id, organization_id) and person_id = v_person_id
    returning * into v_invitation;
    if not found then
      perform internal.refuse('INVITATION_NOT_FOUND', '{"message": "This request made an invitation before, which has ended."}');
    end if;
  end if;

  select * into v_sender from public.users where id = v_caller.person_id;
  return internal.answer(v_caller, jsonb_build_object(
    'invitation', internal.describe_invitation(v_invitation, (internal.find_member(v_team.id, v_person_id)).role),
    'team', internal.describe_team(v_team),
    'invited_by', v_sender.email,
    'invited_by_name', v_sender.name
  ) || internal.begin_invitation_mail(v_invitation, v_sender, p_idempotency is not null), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
