SET check_function_bodies = off;

ALTER TABLE "internal"."owner_mails" DROP CONSTRAINT "owner_mails_event_check";

DROP FUNCTION "internal"."authorize_partner_decision"(internal.caller, text[], text);

DROP FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text);

DROP FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb);

DROP FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb);

DROP FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid);

DROP FUNCTION "public"."take_owner_mails"(integer, text);

ALTER TABLE "internal"."owner_mails" ADD COLUMN "organization_id" uuid;

ALTER TABLE "internal"."owner_mails" ALTER COLUMN "store_id" DROP NOT NULL;

CREATE TYPE "internal"."access_fact" AS ("kind" text, "team_id" uuid, "id" uuid, "state" text, "label" jsonb, "concerns" uuid[]);

CREATE TYPE "internal"."access_scope" AS ("teams" uuid[], "store_id" uuid, "people" uuid[], "colleagues" uuid[]);

CREATE OR REPLACE FUNCTION internal.access_effects(p_before internal.access_fact[], p_after internal.access_fact[], p_subject_id uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return '{"roles": [], "invitations": [], "api_keys": [], "partners": [], "organizations": [], "licenses": []}' || (
    with compared as (
      select kind, team_id, id, earlier.state as before, later.state as after,
        coalesce(later.label, earlier.label) as label, earlier.concerns
      from unnest(p_before) as earlier full join unnest(p_after) as later using (kind, team_id, id)
    ),
    lists as (
      select kind, jsonb_agg(
        label || jsonb_build_object('before', before, 'after', after)
        order by id is distinct from p_subject_id, label #>> '{team,kind}', label, team_id, id
      ) as effects
      from compared
      where before is distinct from after
        or concerns && (array(select id from compared where kind = 'roles' and before is distinct from after) || p_subject_id)
      group by kind
    )
    select coalesce(jsonb_object_agg(kind, effects), '{}') from lists
  );
end;
$function$;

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
      select 'licenses', id, id, case internal.license_of(owner_id) -> 'active' when 'true' then 'active' when 'false' then 'expired' end,
        '{}', '{}'
      from stores
    )
    select row(kind, team_id, facts.id, state, label || jsonb_build_object('team', team.description), concerns)::internal.access_fact
    from facts join (
      select id, internal.describe_team(team) as description from internal.teams as team where id = any (p_scope.teams)
    ) as team on team.id = team_id
    where state is not null
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.active_role(p_team_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN COALESCE((SELECT store_roles.role FROM internal.store_roles(active_role.p_person_id, active_role.p_team_id) store_roles(store_id, role, status) WHERE (store_roles.status = 'active'::public.member_status)), internal.organization_role(p_team_id, p_person_id));

CREATE OR REPLACE FUNCTION internal.authorize_partner_decision(p_caller internal.caller, p_spellings text[], p_slug text, p_shown jsonb)
 RETURNS internal.partner_pair
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(
    p_slug, ((internal.authorize_change(p_caller, p_spellings, 'admin')).store).id
  );
  v_terms jsonb := internal.partner_terms(v_pair.partner, v_pair.connection);
begin
  perform internal.require_as_shown(p_shown, v_terms, format(
    case nullif(v_terms ->> 'status', (v_terms || p_shown) ->> 'status')
      when 'active' then '%s is connected now, so nothing more was done.'
      when 'pending_merchant_approval' then '%s has asked to connect meanwhile. Approve or reject its request.'
      when 'rejected' then 'The request from %s has been rejected meanwhile, so nothing more was done.'
      when 'expired' then 'The request from %s has expired, so nothing was done.'
      when 'disconnected' then '%s has been disconnected meanwhile, so nothing more was done.'
      else 'What %s would get has changed since it was shown, so nothing was done. Read it again before you decide.'
    end,
    (v_pair.partner).name
  ));
  return v_pair;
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
  perform internal.require_member_as_shown(
    (select member from internal.team_roster(v_team) as member where person_id = v_subject_id), p_change ->> 'email', p_shown - 'digest'
  );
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

CREATE OR REPLACE FUNCTION internal.hold_invitation(p_caller internal.caller, p_token_hash text, p_id uuid)
 RETURNS internal.invitations
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.lock_account(p_caller internal.caller)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform from auth.users where id = p_caller.user_id for update;
  perform internal.lock_teams_of(array[p_caller.person_id]);
  perform from public.users where id = p_caller.person_id for update;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.make_access_change(p_caller jsonb, p_change jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_team jsonb := p_change -> 'team';
  v_email text := p_change ->> 'email';
  v_spellings text[] := array(select jsonb_array_elements_text(p_change -> 'spellings'));
  v_answer jsonb;
begin
  case p_change ->> 'operation'
    when 'remove_store_user', 'remove_organization_user' then v_answer := public.remove_member(p_caller, v_team, v_email);
    when 'team_role_set' then
      v_answer := public.set_member_role(p_caller, v_team, v_email, (p_change ->> 'role')::public.member_role);
    when 'team_ownership_transfer' then v_answer := public.transfer_ownership(p_caller, v_team, v_email);
    when 'organization_store_remove' then v_answer := public.remove_organization_store(p_caller, v_team, v_spellings);
    when 'organization_delete' then v_answer := public.delete_organization(p_caller, v_team);
    when 'account_delete' then v_answer := public.delete_account(p_caller);
  end case;
  if v_answer ? 'refusal' then perform internal.refuse(v_answer #>> '{refusal,reason}', v_answer -> 'refusal'); end if;
  return v_answer;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.partner_terms(p internal.partners, c internal.partner_connections)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN jsonb_build_object('status', internal.partner_status_of(c), 'permission', CASE internal.partner_status_of(c) WHEN 'active'::public.partner_status THEN (c).permission WHEN 'pending_merchant_approval'::public.partner_status THEN (SELECT (p).permission AS permission WHERE (NOT (EXISTS (SELECT FROM internal.partner_secrets WHERE (partner_secrets.connection_id = (partner_terms.c).id))))) ELSE CASE WHEN ((p).connect_mode = 'nonce'::public.partner_connect_mode) THEN (p).permission ELSE NULL::public.partner_permission END END, 'receives_changes', ((p).sync_path IS NOT NULL));

CREATE OR REPLACE FUNCTION internal.require_as_shown(p_shown jsonb, p_now jsonb, p_message text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if not p_now @> p_shown then
    perform internal.refuse(
      'CHANGED_SINCE_SHOWN', jsonb_build_object('message', p_message, 'details', jsonb_build_object('now', p_now))
    );
  end if;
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
  if v_member.status <> 'removed' then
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
    perform internal.tell_owner(p_team.id, 'handed_over');
  else
    delete from internal.owner_mails where organization_id = p_team.id;
    insert into internal.owner_mails (organization_id, event) values (p_team.id, 'handed_over');
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.tell_of_uninstall()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.tell_owner(new.id, 'uninstalled');
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.transfer_team(p_team internal.teams, p_heir_id uuid, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.update_partner(p_slug text, p_changes jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_before internal.partners := internal.lock_partner(p_slug);
  p internal.partners := jsonb_populate_record(v_before, p_changes);
begin
  -- Whoever began a handshake agreed to the earlier terms.
  if internal.partner_terms(p, null) <> internal.partner_terms(v_before, null) then
    update internal.partner_connections set nonce_hash = null, nonce_expires_at = null where id = any (array(
      select id from internal.partner_connections where partner_id = p.id and nonce_hash is not null order by id for no key update
    ));
  end if;
  update internal.partners set
    name = p.name, email = p.email, logo = p.logo, connect_mode = p.connect_mode, permission = p.permission,
    base_url = p.base_url, connect_path = p.connect_path, verify_path = p.verify_path,
    approved_path = p.approved_path, disconnect_path = p.disconnect_path, sync_path = p.sync_path,
    syncs_deletions = p.syncs_deletions
  where slug = p_slug
  returning * into p;
  return internal.describe_partner(p);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.watch_access_change(p_caller jsonb, p_admitted internal.caller, p_change jsonb, p_shown jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_scope internal.access_scope := internal.hold_access_scope(p_admitted, p_change, p_shown);
  v_subject_id uuid := internal.person_at(p_change ->> 'email');
  v_before internal.access_fact[] := internal.access_facts(v_scope, p_admitted.person_id);
  v_answer jsonb;
  v_effects jsonb;
begin
  -- With its `rate`, the request is not counted again.
  v_answer := internal.make_access_change(p_caller || jsonb_build_object('rate', p_admitted.rate), p_change);
  v_effects := internal.access_effects(v_before, internal.access_facts(v_scope, p_admitted.person_id), v_subject_id);
  return jsonb_build_object(
    'answer', v_answer, 'effects', v_effects, 'digest', encode(sha256(convert_to(v_effects::text, 'UTF8')), 'hex')
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.add_store_domain(p_caller jsonb, p_spellings text[], p_alias text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_limit constant integer := 20;
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_is_new boolean;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  v_is_new := not exists (select from public.store_domains where store_id = v_store.id and domain = p_alias);
  if v_is_new then
    perform internal.require_room(
      'MAX_DOMAINS_REACHED', (select count(*) from public.store_domains where store_id = v_store.id and not is_proven), c_limit
    );
    perform internal.add_typed_domain(v_store.id, p_alias);
    perform internal.log_activity(
      v_store.id, 'domain.added', v_caller.kind, v_caller.name, jsonb_build_object('domain', p_alias)
    );
  end if;
  return internal.answer(v_caller, internal.domains_of(v_store.id) || jsonb_build_object('changed', v_is_new), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.begin_partner_handshake(p_caller jsonb, p_spellings text[], p_slug text, p_nonce_hash text, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
  v_connection internal.partner_connections;
begin
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug, p_shown);
  if (v_pair.store).uninstalled_at is not null then
    perform internal.refuse('SHOPIFY_CREDENTIALS_NOT_FOUND');
  elsif (v_pair.connection).status = 'active' then
    perform internal.refuse('ALREADY_CONNECTED');
  end if;

  v_connection := internal.lock_partner_connection((v_pair.store).id, (v_pair.partner).id);
  update internal.partner_connections set
    nonce_hash = p_nonce_hash, nonce_expires_at = now() + interval '5 minutes', begun_by_id = v_caller.person_id,
    begun_by_kind = v_caller.kind, deliver_at = case when deliver_at is not null then now() end
  where id = v_connection.id;
  return internal.answer(v_caller, jsonb_build_object(
    'connection_id', v_connection.id,
    'shop_domain', (v_pair.store).shopify_domain,
    'partner', internal.partner_json(v_pair.partner),
    'has_deliveries', v_connection.deliver_at is not null or v_connection.lease_id is not null
  ), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.begin_partner_handshake(jsonb, text[], text, text, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.change_access(p_caller jsonb, p_change jsonb, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_watched jsonb;
begin
  if p_shown = '{}' then
    return internal.make_access_change(p_caller || jsonb_build_object('rate', v_caller.rate), p_change);
  end if;
  v_watched := internal.watch_access_change(p_caller, v_caller, p_change, p_shown);
  perform internal.require_as_shown(
    p_shown - '{status,role}'::text[], jsonb_build_object('digest', v_watched -> 'digest'),
    'What this would do has changed since it was shown, so nothing was done. Look at it again.'
  );
  return v_watched -> 'answer';
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.change_access(jsonb, jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.decide_on_partner(p_caller jsonb, p_spellings text[], p_slug text, p_decision text, p_token_hash text DEFAULT NULL::text, p_token jsonb DEFAULT NULL::jsonb, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
  v_connection internal.partner_connections;
  v_status public.partner_status;
begin
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug, p_shown);
  v_connection := v_pair.connection;
  v_status := internal.partner_status_of(v_connection);

  if p_decision = 'disconnect' then
    if v_status <> 'active' and (v_connection.nonce_expires_at > now()) is not true then
      perform internal.refuse('NOT_CONNECTED');
    end if;
    perform internal.end_partner_connections(array[v_connection.id], 'disconnected', v_caller.kind, v_caller.name);
  elsif v_status <> 'pending_merchant_approval' then
    perform internal.refuse(case v_status
      when 'active' then 'ALREADY_CONNECTED' when 'expired' then 'PARTNER_REQUEST_EXPIRED' else 'PARTNER_REQUEST_NOT_FOUND'
    end);
  elsif p_decision = 'approve' then
    perform internal.approve_partner(v_pair, v_caller, p_token_hash, p_token);
  else
    perform internal.end_partner_connections(array[v_connection.id], 'rejected', v_caller.kind, v_caller.name);
  end if;

  return internal.answer(v_caller, (
    select jsonb_build_object('connection_id', id, 'status', internal.partner_status_of(c))
    from internal.partner_connections as c where id = v_connection.id
  ), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.decide_on_partner(jsonb, text[], text, text, text, jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.decline_invitation(p_caller jsonb, p_token_hash text DEFAULT NULL::text, p_id uuid DEFAULT NULL::uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

REVOKE ALL ON FUNCTION public.decline_invitation(jsonb, text, uuid) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.delete_account(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_owned jsonb;
begin
  perform internal.lock_account(v_caller);
  v_owned := internal.owned_teams(v_caller.person_id);
  if v_owned <> '{"stores": [], "organizations": []}' then
    perform internal.refuse('OWNER_REQUIRED', jsonb_build_object(
      'message', 'You still own a store or an organization. Hand it over first.', 'details', jsonb_build_object('owned', v_owned)
    ));
  end if;
  delete from auth.users where id = v_caller.user_id;
  return internal.answer(v_caller, '{}');
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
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
    perform internal.revoke_replaced(v_access, v_caller, p_replaces) where internal.person_at(p_replaces) <> v_person_id;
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

REVOKE ALL ON FUNCTION public.invite_member(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.list_own_invitations(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION public.list_store_partners(p_caller jsonb, p_spellings text[])
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize(v_caller, p_spellings, 'admin')).store;
  return internal.answer(v_caller, jsonb_build_object('partners', array(
    select internal.partner_terms(partner, c) || jsonb_build_object(
      'partner_id', partner.slug, 'name', partner.name, 'logo', partner.logo,
      'connected_at', c.connected_at,
      'request_expires_at', c.request_expires_at,
      'connecting', coalesce(c.nonce_expires_at > now(), false),
      'deliveries', jsonb_build_object(
        'waiting', (select count(*) from internal.partner_deliveries where connection_id = c.id),
        'next_event', (select event from internal.partner_deliveries where connection_id = c.id order by position limit 1),
        'next_attempt_at', c.deliver_at,
        'failures', coalesce(c.failures, 0),
        'last_failure', c.last_failure,
        'abandoned', case when c.abandoned_event = 'approved' or c.abandoned_at > now() - interval '30 days'
          then jsonb_build_object('event', c.abandoned_event, 'at', c.abandoned_at) end
      )
    )
    from internal.partners as partner
    left join internal.partner_connections as c on c.partner_id = partner.id and c.store_id = v_store.id
    where partner.deactivated_at is null
    order by lower(partner.name), partner.slug
  )), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.list_team(p_caller jsonb, p_team jsonb, p_offset integer, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION public.open_invitation(p_caller jsonb, p_accept boolean, p_token_hash text DEFAULT NULL::text, p_id uuid DEFAULT NULL::uuid, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

REVOKE ALL ON FUNCTION public.open_invitation(jsonb, boolean, text, uuid, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.preview_access_change(p_caller jsonb, p_change jsonb, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_watched jsonb;
begin
  v_watched := internal.watch_access_change(p_caller, v_caller, p_change, p_shown);
  -- Undoes the change. A variable keeps its value.
  raise sqlstate 'UNDO0';
exception
  when sqlstate 'UNDO0' then return internal.answer(v_caller, v_watched - 'answer', v_watched #>> '{answer,store}');
  when sqlstate 'PT400' then return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.preview_access_change(jsonb, jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.remove_store_domain(p_caller jsonb, p_spellings text[], p_alias text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_had_it boolean;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  v_had_it := exists (select from public.store_domains where store_id = v_store.id and domain = p_alias);
  if internal.proven_store(p_alias) = v_store.id then
    perform internal.refuse('VALIDATION_ERROR', jsonb_build_object(
      'message', p_alias || ' is this shop''s own name at Shopify, so it cannot be removed here.'
    ));
  end if;
  perform internal.forgo_legacy_names(v_store.id, p_alias);
  perform internal.drop_domain(v_store.id, p_alias, 'domain.removed', v_caller.kind, v_caller.name);
  return internal.answer(v_caller, internal.domains_of(v_store.id) || jsonb_build_object('changed', v_had_it), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.set_member_role(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION public.take_owner_mails(p_limit integer, p_shopify_domain text DEFAULT NULL::text, p_events text[] DEFAULT '{needs_reconnect,held,taken_with_team,taken_without_team}'::text[])
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_mails jsonb;
begin
  with taken as (
    update internal.owner_mails as mail set
      attempts = attempts + 1, send_at = now() + least(interval '2 minutes' * 2 ^ least(attempts, 9), interval '6 hours')
    where id = any (array(
      select id from internal.owner_mails
      where send_at <= now() and event = any (p_events)
        and (p_shopify_domain is null or store_id = internal.proven_store(p_shopify_domain))
      order by send_at limit p_limit for update skip locked
    ))
    returning mail
  )
  select coalesce(jsonb_agg(internal.describe_owner_mail(mail)), '[]') into v_mails from taken;
  return v_mails;
end;
$function$;

REVOKE ALL ON FUNCTION public.take_owner_mails(integer, text, text[]) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.transfer_ownership(p_caller jsonb, p_team jsonb, p_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "is_about_one_team" CHECK ((num_nonnulls(store_id, organization_id) = 1));

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_event_check" CHECK ((event = ANY (ARRAY['needs_reconnect'::text, 'held'::text, 'taken_with_team'::text, 'taken_without_team'::text, 'uninstalled'::text, 'handed_over'::text])));

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_organization_id_fkey" FOREIGN KEY (organization_id) REFERENCES public.organizations(id) ON DELETE CASCADE;

CREATE INDEX owner_mails_by_organization ON internal.owner_mails USING btree (organization_id);

CREATE TRIGGER tell_of_uninstall AFTER UPDATE OF uninstalled_at ON public.stores FOR EACH ROW WHEN (((old.uninstalled_at IS NULL) AND (new.uninstalled_at IS NOT NULL))) EXECUTE FUNCTION internal.tell_of_uninstall();

REVOKE ALL ON FUNCTION "internal"."access_effects"(internal.access_fact[], internal.access_fact[], uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."access_facts"(internal.access_scope, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."active_role"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."authorize_partner_decision"(internal.caller, text[], text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_owner_mail"(internal.owner_mails) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."hold_access_scope"(internal.caller, jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."hold_invitation"(internal.caller, text, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lock_account"(internal.caller) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."make_access_change"(jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."partner_terms"(internal.partners, internal.partner_connections) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."require_as_shown"(jsonb, jsonb, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."require_member_as_shown"(internal.team_members, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."revoke_replaced"(internal.team_access, internal.caller, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."tell_new_owner"(internal.teams) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."tell_of_uninstall"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."watch_access_change"(jsonb, internal.caller, jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."change_access"(jsonb, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."change_access"(jsonb, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."decline_invitation"(jsonb, text, uuid) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."decline_invitation"(jsonb, text, uuid) TO "service_role";

REVOKE ALL ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."preview_access_change"(jsonb, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."preview_access_change"(jsonb, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_owner_mails"(integer, text, text[]) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_owner_mails"(integer, text, text[]) TO "service_role";

RESET check_function_bodies;
