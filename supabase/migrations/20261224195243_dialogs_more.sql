SET check_function_bodies = off;

CREATE OR REPLACE FUNCTION internal.access_facts(p_scope internal.access_scope, p_viewer_id uuid)
 RETURNS internal.access_fact[]
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return array(
    with places (team_id, person_id) as (
      select store_id, person_id from internal.store_memberships where store_id = p_scope.store_id
      union
      select store_id, person_id from internal.store_memberships
      where person_id = any (p_scope.people) and store_id = any (p_scope.teams)
      union
      select team_id, person_id from internal.team_members
      where team_id = any (p_scope.teams) and person_id in (select unnest(p_scope.colleagues))
    ),
    stores as (select * from public.stores where id = any (p_scope.teams)),
    facts (kind, team_id, id, state, label, concerns) as (
      select 'roles', places.team_id, places.person_id, best::text, jsonb_build_object(
        'email', person.email, 'is_you', places.person_id = p_viewer_id,
        'is_inherited', (own.status, own.role) is distinct from ('active'::public.member_status, best)
      ), array[places.person_id]
      from places
      join public.users as person on person.id = places.person_id
      left join internal.team_members as own on (own.team_id, own.person_id) = (places.team_id, places.person_id)
      cross join internal.active_role(places.team_id, places.person_id) as best
      union all
      select 'invitations', member.team_id, member.person_id, member.role::text,
        jsonb_build_object('email', member.email), array[member.person_id, invitation.sender_id]
      from internal.invitations as invitation, internal.invited_member(invitation) as member
      where (store_id = any (p_scope.teams) or organization_id = any (p_scope.teams))
        and member.status = 'pending' and internal.invitation_status(invitation, member.role) = 'pending'
      union all
      select 'api_keys', store.id, key.id, key.access, jsonb_build_object('name', key.name), array[key.maker_id, store.owner_id]
      from stores as store join internal.store_api_keys as key on key.store_id = store.id
      union all
      select 'partners', store.id, c.id, c.status::text, jsonb_build_object('name', partner.name), array[store.owner_id]
      from stores as store
      join internal.partner_connections as c on c.store_id = store.id and c.status = 'active'
      join internal.partners as partner on partner.id = c.partner_id
      union all
      select 'organizations', id, id, (select name from public.organizations where id = organization_id), '{}', '{}'
      from stores
      union all
      select 'licenses', id, id, case is_active when 'true' then 'active' when 'false' then 'expired' end,
        '{}', case is_active when 'false' then array[owner_id] else '{}' end
      from stores, jsonb_extract_path(internal.license_of(owner_id), 'active') as is_active
    )
    select row(kind, team_id, facts.id, state, label || jsonb_build_object('team', team.description), concerns)::internal.access_fact
    from facts join (
      select id, internal.describe_team(team) as description from internal.teams as team where id = any (p_scope.teams)
    ) as team on team.id = team_id
    where state is not null
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_owner_mail(p_mail internal.owner_mails)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  if p_mail.organization_id is not null then
    return (
      select jsonb_build_object('id', p_mail.id, 'event', p_mail.event, 'organization', slug, 'to', owner.email)
      from public.organizations left join public.organization_users as owner on organization_id = id and role = 'owner'
      where id = p_mail.organization_id
    );
  end if;
  return (
    select jsonb_build_object(
      'id', p_mail.id, 'event', p_mail.event, 'shopify_domain', store.shopify_domain,
      'uninstalled_at', store.uninstalled_at, 'is_licensed', connection.license @> '{"active": true}' is true,
      'to', case when case p_mail.event
        when 'needs_reconnect' then connection.needs_reconnect
        when 'held' then connection.held
        when 'uninstalled' then store.uninstalled_at is not null and store.redacted_at is null
        when 'handed_over' then store.owner_id = p_mail.former_owner_id
        else true
      end then internal.email_of(coalesce(p_mail.former_owner_id, store.owner_id)) end
    )
    from public.stores as store join internal.connections as connection on connection.store_id = store.id
    where store.id = p_mail.store_id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.hold_access_scope(p_caller internal.caller, p_change jsonb, p_shown jsonb)
 RETURNS internal.access_scope
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_subject_id uuid := internal.person_at(p_change ->> 'email');
  v_people uuid[] := array[p_caller.person_id, v_subject_id];
  v_team internal.teams;
  v_store_id uuid;
begin
  if p_change ->> 'operation' = 'account_delete' then
    -- An ID token is for one shop, and must not learn of its person's other teams.
    if p_caller.kind <> 'user' then perform internal.refuse('INSUFFICIENT_PERMISSIONS'); end if;
    perform internal.lock_account(p_caller);
    return row(array(
      select team_id from internal.team_members where person_id = p_caller.person_id and status <> 'removed'
      union select store_id from internal.store_roles(p_caller.person_id) where status = 'active'
    ), null, v_people, v_people)::internal.access_scope;
  end if;

  v_team := (internal.authorize_team_change(p_caller, p_change -> 'team', 'reader')).team;
  perform internal.require_member_as_shown((
    select member from internal.team_roster(v_team) as member
    -- A role through the organization says nothing of an invitation to the store.
    where person_id = v_subject_id and (team_id = v_team.id or p_shown ->> 'status' is distinct from 'pending')
  ), p_change ->> 'email', p_shown - 'digest');
  if v_team.kind = 'store' or p_change ? 'spellings' then
    v_store_id := case v_team.kind when 'store' then v_team.id else ((internal.authorize_change(
      p_caller, array(select jsonb_array_elements_text(p_change -> 'spellings')), 'reader'
    )).store).id end;
    return row(array[v_store_id], v_store_id, '{}', '{}')::internal.access_scope;
  end if;

  perform internal.lock_organization_stores(v_team.id);
  return row(
    v_team.id || array(select id from public.stores where organization_id = v_team.id), null, v_people,
    array(select person_id from internal.team_roster(v_team))
  )::internal.access_scope;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.require_member_as_shown(p_member internal.team_members, p_email text, p_shown jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.revoke_replaced(p_access internal.team_access, p_caller internal.caller, p_email text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.tell_new_owner(p_team internal.teams)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if p_team.kind = 'store' then
    perform internal.tell_owner(id, 'handed_over', owner_id) from public.stores where id = p_team.id;
  else
    delete from internal.owner_mails where organization_id = p_team.id;
    insert into internal.owner_mails (organization_id, event) values (p_team.id, 'handed_over');
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION public.invite_member(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text, p_idempotency jsonb DEFAULT NULL::jsonb, p_replaces text DEFAULT NULL::text, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

RESET check_function_bodies;
