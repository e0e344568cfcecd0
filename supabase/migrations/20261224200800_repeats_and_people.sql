SET check_function_bodies = off;

DROP VIEW "internal"."connections";

ALTER TABLE "internal"."owner_mails" DROP CONSTRAINT "owner_mails_event_check";

DROP FUNCTION "internal"."add_version"(jsonb);

DROP FUNCTION "internal"."authorize_partner_decision"(internal.caller, text[], text);

DROP FUNCTION "internal"."outranks"(internal.team_members, internal.team_members);

DROP FUNCTION "internal"."take_store"(uuid, internal.caller, text, boolean);

DROP FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text);

DROP FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean);

DROP FUNCTION "public"."create_api_key"(jsonb, text[], jsonb);

DROP FUNCTION "public"."create_organization"(jsonb, text, text);

DROP FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb);

DROP FUNCTION "public"."finish_install"(jsonb, uuid, jsonb);

DROP FUNCTION "public"."get_version"(uuid, bigint);

DROP FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text);

DROP FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid);

DROP FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text);

DROP FUNCTION "public"."release_entry"(jsonb, boolean, integer);

DROP FUNCTION "public"."take_over_store"(jsonb, boolean);

DROP FUNCTION "public"."take_owner_mails"(integer, text);

CREATE TABLE "internal"."former_addresses" ("address_hash" bytea NOT NULL, "address" text, "person_id" uuid, CONSTRAINT "former_addresses_pkey" PRIMARY KEY (address_hash));

ALTER TABLE "internal"."former_addresses" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."idempotency_keys" ("key_hash" text NOT NULL, "digest" text NOT NULL, "outcome" jsonb, "expires_at" timestamp with time zone NOT NULL DEFAULT (now() + '1 day'::interval), CONSTRAINT "idempotency_keys_pkey" PRIMARY KEY (key_hash));

ALTER TABLE "internal"."idempotency_keys" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."invitations" ADD COLUMN "mailed_hash" text;

ALTER TABLE "internal"."invitations" ADD COLUMN "mailing_until" timestamp with time zone;

ALTER TABLE "internal"."invitations" ADD COLUMN "raised_role" public.member_role;

ALTER TABLE "internal"."owner_mails" ADD COLUMN "organization_id" uuid;

ALTER TABLE "public"."organization_users" ADD COLUMN "removed_at" timestamp with time zone;

ALTER TABLE "public"."store_users" ADD COLUMN "removed_at" timestamp with time zone;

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

CREATE OR REPLACE FUNCTION internal.active_role(p_team_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN COALESCE((SELECT store_roles.role FROM internal.store_roles(active_role.p_person_id, active_role.p_team_id) store_roles(store_id, role, status) WHERE (store_roles.status = 'active'::public.member_status)), internal.organization_role(p_team_id, p_person_id));

CREATE OR REPLACE FUNCTION internal.add_invitation(p_team internal.teams, p_caller internal.caller, p_person_id uuid, p_role public.member_role, p_token_hash text)
 RETURNS internal.invitations
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.add_version(p_version jsonb)
 RETURNS bigint
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v internal.entry_versions := jsonb_populate_record(null::internal.entry_versions, p_version);
begin
  insert into internal.entry_versions (
    store_id, entry_key, type, handle, display_name, action, actor_kind, actor, status, revision, metaobject, request,
    actor_id
  ) values (
    v.store_id, v.entry_key, v.type, v.handle, v.display_name, v.action, v.actor_kind, v.actor, v.status, v.revision,
    v.metaobject, v.request, v.actor_id
  ) returning id, bytes into v.id, v.bytes;
  perform internal.bound_history(v);
  return v.id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.address_hash(p_email text)
 RETURNS bytea
 LANGUAGE sql
 STABLE STRICT
 SET search_path TO ''
RETURN sha256(convert_to(internal.address_of(p_email), 'UTF8'::name));

CREATE OR REPLACE FUNCTION internal.address_hint(p_email text)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE PARALLEL SAFE STRICT
 SET search_path TO ''
RETURN (((("left"(p_email, 1) || '•••@'::text) || "substring"(p_email, '@([^@])[^@]*$'::text)) || '•••'::text) || COALESCE("substring"(p_email, '\.[^.@]+$'::text), ''::text));

CREATE OR REPLACE FUNCTION internal.answer_to_same_values(p_lease internal.entry_leases, p_base text)
 RETURNS text
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    select metaobject from internal.entry_versions as answered
    where store_id = p_lease.store_id and entry_key = p_lease.entry_key and request = p_lease.request
      and created_at > now() - interval '1 hour'
      and not exists (
        select from internal.entry_versions
        where store_id = p_lease.store_id and entry_key = p_lease.entry_key and id > answered.id
          and revision is not distinct from p_base
      )
    order by id desc limit 1
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.apply_legacy_members(p_store_id uuid, p_members jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_row public.store_users;
begin
  -- Of two spellings of one address, the row that grants least counts. Of two addresses of one person, the other does.
  for v_row in
    select * from (
      select distinct on (internal.address_of(email)) * from jsonb_populate_recordset(null::public.store_users, p_members)
      order by internal.address_of(email), status, role
    ) as listed order by status desc, role desc
  loop
    insert into internal.applied_legacy_members
    select p_store_id, internal.address_of(v_row.email), internal.legacy_person_for(v_row.email)
    where not exists (
      select from internal.applied_legacy_members where store_id = p_store_id and address = internal.address_of(v_row.email)
    )
    returning person_id into v_row.person_id;
    continue when v_row.person_id is null;
    insert into public.store_users as member (store_id, person_id, role, status, invited_by)
    values (p_store_id, v_row.person_id, v_row.role, v_row.status, v_row.invited_by)
    on conflict (store_id, person_id) do update
      set role = excluded.role, status = excluded.status, invited_by = excluded.invited_by, updated_at = now()
      where member.status = 'removed' and member.removed_at is null and internal.is_former_address(v_row.email);
  end loop;
end;
$function$;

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

CREATE OR REPLACE FUNCTION internal.begin_invitation_mail(p_invitation internal.invitations, p_sender public.users, p_may_repeat boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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

CREATE OR REPLACE FUNCTION internal.describe_store(p_store public.stores)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    select to_jsonb(connection) || internal.domains_of(p_store.id) || jsonb_build_object(
      'owner_email', internal.email_of(p_store.owner_id), 'installed_at', p_store.installed_at
    )
    from internal.connections as connection
    where store_id = p_store.id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_take_over(p_store_id uuid, p_heir_id uuid, p_heir_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := (select store from public.stores as store where id = p_store_id);
  v_is_owner boolean := (v_store.owner_id = p_heir_id) is true;
  v_offer jsonb;
begin
  select jsonb_build_object(
    'already_owner', v_is_owner,
    'owner_hint', internal.address_hint(internal.email_of(v_store.owner_id)),
    'team', jsonb_build_object(
      'members', count(*) filter (where status = 'active'),
      'invitations', count(*) filter (where status = 'pending'),
      'api_keys', (select count(*) from internal.store_api_keys where store_id = p_store_id),
      'partners', (select count(*) from internal.partner_connections where store_id = p_store_id and status = 'active'),
      'domains', (select count(*) from public.store_domains where store_id = p_store_id and not is_proven)
    ),
    'organization', case
      when internal.organization_role(v_store.organization_id, p_heir_id) is not null then 'stays'
      when v_store.organization_id is not null then 'leaves'
    end,
    'license_expired', (internal.license_of(p_heir_id) ->> 'active')::boolean is false,
    'replaces_token', not v_is_owner and v_store.first_owned_at is not null
      and exists (select from public.store_shopify_credentials where store_id = p_store_id and token_kind = 'custom_app')
  ) into v_offer
  from public.store_users where store_id = p_store_id and role <> 'owner' and person_id is distinct from p_heir_id;
  return v_offer || jsonb_build_object('digest', md5(concat(v_offer, p_heir_email, p_store_id, v_store.owner_id, v_store.organization_id)));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_links_of_old_address()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if old.email <> new.email then
    delete from auth.one_time_tokens where user_id = new.id;
    new.confirmation_token := '';
    new.recovery_token := '';
    new.reauthentication_token := '';
    new.email_change := '';
    new.email_change_token_current := '';
    new.email_change_token_new := '';
    new.email_change_confirm_status := 0;
  end if;
  return new;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_membership(p_team internal.teams, p_member internal.team_members, p_action text, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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

CREATE OR REPLACE FUNCTION internal.idempotency_hash(p_caller internal.caller, p_idempotency jsonb)
 RETURNS text
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN encode(sha256(convert_to((((p_caller).rate_key || '
'::text) || (p_idempotency ->> 'key'::text)), 'UTF8'::name)), 'hex'::text);

CREATE OR REPLACE FUNCTION internal.import_legacy_user(p_email text, p_name text, p_license jsonb)
 RETURNS text
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_applied internal.applied_legacy_users;
begin
  select * into v_applied from internal.applied_legacy_users where address = internal.address_of(p_email);
  if not found then
    insert into internal.applied_legacy_users (address, person_id)
    values (internal.address_of(p_email), internal.legacy_person_for(p_email))
    returning * into v_applied;
  end if;

  update public.users set name = p_name where id = v_applied.person_id and name is null and p_name is not null;
  if p_license is null then
    return null;
  elsif v_applied.person_id is null then
    return 'deleted';
  elsif exists (
    select from public.licenses
    where user_id = v_applied.person_id and set_at is not null
      and not exists (select from internal.applied_legacy_users where person_id = user_id and license_set_at = set_at)
  ) then
    return 'overruled';
  elsif p_license = v_applied.license then
    return 'unchanged';
  end if;
  update internal.applied_legacy_users set license = p_license, license_set_at = now() where address = v_applied.address;
  -- They may be in the old app under several addresses.
  perform internal.change_license(v_applied.person_id, (
    select license from internal.applied_legacy_users, jsonb_populate_record(null::public.licenses, license) as given
    where person_id = v_applied.person_id and license is not null
    order by given.expires_at desc nulls first, given.tier desc limit 1
  ));
  return 'imported';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.invited_member(p_invitation internal.invitations)
 RETURNS internal.team_members
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.best_invitation(p_team_id uuid, p_people uuid[])
 RETURNS internal.invitations
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN (SELECT invitation.*::internal.invitations AS invitation FROM internal.invitations invitation, LATERAL internal.invited_member(invitation.*) member(team_id, person_id, email, role, status, invited_by, updated_at, inviter_id, invited_at) WHERE (((best_invitation.p_team_id = invitation.store_id) OR (best_invitation.p_team_id = invitation.organization_id)) AND (invitation.person_id = ANY (best_invitation.p_people)) AND (member.status = 'pending'::public.member_status)) ORDER BY ((internal.invitation_status(invitation.*, member.role) = 'pending'::text) AND (invitation.sender_id <> ALL (best_invitation.p_people))) DESC, member.role DESC, invitation.expires_at DESC LIMIT 1);

CREATE OR REPLACE FUNCTION internal.is_former_address(p_email text)
 RETURNS boolean
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN (EXISTS (SELECT FROM internal.former_addresses WHERE (former_addresses.address_hash = internal.address_hash(is_former_address.p_email))));

CREATE OR REPLACE FUNCTION internal.last_removal(p_team_id uuid, p_people uuid[])
 RETURNS timestamp with time zone
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN GREATEST((SELECT max(store_users.removed_at) AS max FROM public.store_users WHERE ((store_users.store_id = last_removal.p_team_id) AND (store_users.person_id = ANY (last_removal.p_people)) AND (store_users.status <> 'active'::public.member_status))), (SELECT max(organization_users.removed_at) AS max FROM public.organization_users WHERE ((organization_users.organization_id = last_removal.p_team_id) AND (organization_users.person_id = ANY (last_removal.p_people)) AND (organization_users.status <> 'active'::public.member_status))));

CREATE OR REPLACE FUNCTION internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_repeat jsonb;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := coalesce(
    internal.idempotency_hash(p_caller, p_entry -> 'idempotency'),
    encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex')
  );
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  v_repeat := case
    when p_entry ? 'idempotency' then internal.recall_change(v_lease, p_caller, p_entry -> 'idempotency', v_latest.id)
    when p_entry ? 'base' then jsonb_build_object('answer', internal.answer_to_same_values(v_lease, p_entry ->> 'base'))
    else '{}'
  end;
  select (interrupted_request = request or v_repeat ->> 'earlier' = 'in_doubt') is true into v_was_interrupted
  from internal.entry_leases where store_id = p_store_id and entry_key = v_lease.entry_key;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    'answer', null
  ) || v_repeat;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_addresses(p_person_id uuid)
 RETURNS text[]
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN ARRAY(SELECT former_addresses.address FROM internal.former_addresses WHERE (former_addresses.person_id = legacy_addresses.p_person_id) UNION SELECT users.address FROM public.users WHERE ((users.id = legacy_addresses.p_person_id) AND (users.address IS NOT NULL) AND (NOT internal.is_former_address(users.address))));

CREATE OR REPLACE FUNCTION internal.legacy_person(p_store_id uuid, p_email text)
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_id uuid;
begin
  select person_id into v_id from internal.applied_legacy_members
  where store_id = p_store_id and address = internal.address_of(p_email);
  return case when found then v_id else internal.legacy_person_at(p_email) end;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_person_at(p_email text)
 RETURNS uuid
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN CASE WHEN internal.is_former_address(p_email) THEN (SELECT former_addresses.person_id FROM internal.former_addresses WHERE (former_addresses.address_hash = internal.address_hash(legacy_person_at.p_email))) ELSE internal.person_at(p_email) END;

CREATE OR REPLACE FUNCTION internal.legacy_person_for(p_email text)
 RETURNS uuid
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  -- This waits for a change of that address which is under way, so the next statement sees it.
  perform internal.person_for(p_email) where not internal.is_former_address(p_email);
  return internal.legacy_person_at(p_email);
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

CREATE OR REPLACE FUNCTION internal.match_staff(p_staff internal.shopify_staff, p_store_id uuid)
 RETURNS uuid
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_id uuid := (select person_id from internal.matched_staff where store_id = p_store_id and staff_id = p_staff.staff_id);
begin
  if exists (select from internal.store_roles(v_id, p_store_id) where status = 'active') then return v_id; end if;
  v_id := internal.person_at(p_staff.email);
  insert into internal.matched_staff
  select p_store_id, p_staff.staff_id, v_id, p_staff.email from internal.store_roles(v_id, p_store_id) where status = 'active'
  on conflict (store_id, staff_id) do update set person_id = excluded.person_id, email = excluded.email;
  return v_id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_licenses(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_holders uuid[] := array(
    select user_id from public.licenses where user_id in (p_from, p_into)
    order by set_at is not null and coalesce(expires_at > now(), true) desc, expires_at desc nulls first, tier desc, set_at desc nulls last
  );
  v_kept jsonb := internal.license_of(v_holders[1]);
  v_ended jsonb := internal.license_of(v_holders[2]);
begin
  perform internal.log_activity(
    id, case owner_id when v_holders[1] then 'license.kept' else 'license.changed' end, 'system', null,
    v_kept || jsonb_build_object('ended', v_ended)
  )
  from public.stores where owner_id = any (v_holders) and v_kept <> v_ended;
  delete from public.licenses where user_id = v_holders[2];
  update public.licenses set user_id = p_into where user_id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_memberships(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.merge_people(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  update internal.entry_versions set actor_id = p_into
  where store_id = any (array(select store_id from internal.store_roles(p_from))) and actor_id = p_from;
  perform internal.merge_memberships(p_from, p_into);
  perform internal.merge_licenses(p_from, p_into);
  update public.stores set owner_id = p_into where owner_id = p_from;
  update internal.invitations set sender_id = p_into where sender_id = p_from;
  update internal.store_api_keys set maker_id = p_into where maker_id = p_from;
  update internal.partner_connections set begun_by_id = p_into where begun_by_id = p_from;
  update internal.applied_legacy_members set person_id = p_into where person_id = p_from;
  update internal.applied_legacy_users set person_id = p_into where person_id = p_from;
  update internal.former_addresses set person_id = p_into where person_id = p_from;
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  update internal.owner_mails set former_owner_id = p_into where former_owner_id = p_from;
  update public.users set name = (select name from public.users where id = p_from) where id = p_into and name is null;
  delete from public.users where id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_places(p_team internal.teams, p_people uuid[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.offer_take_over(p_caller internal.caller, p_staff internal.shopify_staff)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_heir_id uuid := internal.person_at(p_staff.email);
begin
  return (
    select internal.describe_take_over(id, v_heir_id, p_staff.email) from public.stores
    where id = p_caller.store_id and p_staff.account_owner and p_staff.email is not null
      and (internal.is_held(id) or (owner_id = v_heir_id and owner_id = p_caller.person_id) is not true)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.partner_terms(p internal.partners, c internal.partner_connections)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN jsonb_build_object('status', internal.partner_status_of(c), 'permission', CASE internal.partner_status_of(c) WHEN 'active'::public.partner_status THEN (c).permission WHEN 'pending_merchant_approval'::public.partner_status THEN (SELECT (p).permission AS permission WHERE (NOT (EXISTS (SELECT FROM internal.partner_secrets WHERE (partner_secrets.connection_id = (partner_terms.c).id))))) ELSE CASE WHEN ((p).connect_mode = 'nonce'::public.partner_connect_mode) THEN (p).permission ELSE NULL::public.partner_permission END END, 'receives_changes', ((p).sync_path IS NOT NULL));

CREATE OR REPLACE FUNCTION internal.recall(p_caller internal.caller, p_idempotency jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_hash text := internal.idempotency_hash(p_caller, p_idempotency);
  v_kept internal.idempotency_keys;
begin
  if v_hash is null then return null; end if;
  insert into internal.idempotency_keys as kept (key_hash, digest) values (v_hash, p_idempotency ->> 'digest')
  on conflict (key_hash) do update set digest = excluded.digest, outcome = null, expires_at = excluded.expires_at
  where kept.expires_at <= now();

  select * into v_kept from internal.idempotency_keys where key_hash = v_hash;
  if v_kept.digest <> p_idempotency ->> 'digest' then
    perform internal.refuse('IDEMPOTENCY_KEY_REUSED');
  end if;
  return v_kept.outcome;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.recall_change(p_lease internal.entry_leases, p_caller internal.caller, p_idempotency jsonb, p_latest_id bigint)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_earlier jsonb := internal.recall(p_caller, p_idempotency);
begin
  if v_earlier is null then
    perform internal.remember(p_lease.request, jsonb_build_object('lease_id', p_lease.lease_id, 'after', coalesce(p_latest_id, 0)));
    return '{}';
  elsif v_earlier ? 'lease_id' then
    return jsonb_build_object('earlier', case when exists (
      select from internal.entry_versions
      where store_id = p_lease.store_id and entry_key = p_lease.entry_key and id > (v_earlier ->> 'after')::bigint and action <> 'found'
    ) then 'overtaken' else 'in_doubt' end);
  end if;
  return jsonb_build_object(
    'earlier', case when v_earlier ? 'version_id' then 'made' else 'needless' end,
    'answer', (
      select metaobject from internal.entry_versions where store_id = p_lease.store_id and id = (v_earlier ->> 'version_id')::bigint
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.remember(p_key_hash text, p_outcome jsonb)
 RETURNS void
 LANGUAGE plpgsql
 STRICT
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
begin
  update internal.idempotency_keys set outcome = p_outcome where key_hash = p_key_hash;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.remember_address()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  insert into internal.former_addresses select internal.address_hash(old.address), old.address, old.id
  where old.address is not null
  on conflict do nothing;
  if tg_op = 'DELETE' then
    update internal.former_addresses set address = null, person_id = null where person_id = old.id;
  end if;
  return old;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.replace_unseen_secret(p_store_id uuid, p_id uuid, p_key jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_key internal.store_api_keys;
begin
  update internal.store_api_keys set key_hash = p_key ->> 'key_hash', last_four = p_key ->> 'last_four'
  where id = p_id and store_id = p_store_id returning * into v_key;
  if not found then
    perform internal.refuse('API_KEY_NOT_FOUND', '{"message": "This request made a key before, which has been revoked."}');
  elsif v_key.last_used_at is not null then
    perform internal.refuse(
      'IDEMPOTENCY_KEY_REUSED', '{"message": "This request made a key before, which is in use and cannot be shown again."}'
    );
  end if;
  return internal.api_key_json(v_key);
end;
$function$;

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

CREATE OR REPLACE FUNCTION internal.save_team(p_store public.stores, p_input internal.store_input, p_is_theirs boolean)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_has_legacy_owner boolean := p_store.first_owned_at is null and p_input.owner_email is not null
    and (p_input.owner_email is distinct from p_input.named_email or internal.has_legacy_owner(p_store));
  v_members jsonb := case when p_is_theirs then p_input.members end;
  v_heir_id uuid;
begin
  -- In one order, so that two stores with the same new people cannot deadlock.
  perform internal.legacy_person_for(email) from (
    select email from (
      select p_input.owner_email where v_has_legacy_owner or not internal.has_team(p_store)
      union select jsonb_array_elements(v_members) ->> 'email'
    ) as given (email)
    where p_store.first_owned_at is null order by internal.address_of(email)
  ) as people;

  if v_has_legacy_owner then
    v_heir_id := internal.legacy_person_for(p_input.owner_email);
    -- If their account is deleted, the store is left as it would be had they owned it first.
    update public.stores set first_owned_at = now() where id = p_store.id;
    perform internal.apply_legacy_members(p_store.id, v_members);
  end if;
  if v_heir_id is null and not internal.has_team(p_store) then
    v_heir_id := internal.person_for(p_input.named_email);
  end if;

  if v_heir_id is not null then
    perform internal.set_owner(p_store.id, v_heir_id);
    delete from internal.store_claims where store_id = p_store.id and not internal.is_held(p_store.id);
  end if;
  perform internal.apply_legacy_members(p_store.id, v_members) where not v_has_legacy_owner;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.set_removed_at(p_team internal.teams, p_person_id uuid, p_at timestamp with time zone)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  execute format('update public.%1$s_users set removed_at = $3 where %1$s_id = $1 and person_id = $2', p_team.kind)
  using p_team.id, p_person_id, p_at;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.standing_role(p_team_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return case when not internal.is_banned(p_person_id) then internal.active_role(p_team_id, p_person_id) end;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_store(p_store_id uuid, p_caller internal.caller, p_proof text, p_keep_team boolean, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
  v_is_new_owner boolean;
  v_former_owner text;
begin
  select * into v_store from public.stores where id = p_store_id;
  v_is_new_owner := v_store.owner_id is distinct from p_caller.person_id;
  perform internal.require_as_shown(
    p_shown,
    jsonb_build_object(
      'shopify_domain', v_store.shopify_domain,
      'digest', internal.describe_take_over(p_store_id, p_caller.person_id, p_caller.email) -> 'digest'
    ),
    'This is no longer as it was shown, so nothing was done. Read what would happen now.'
  ) where p_shown <> '{}';
  if v_is_new_owner and p_keep_team is null and internal.has_team(v_store) then
    perform internal.refuse(
      'OWNERSHIP_UNCONFIRMED', '{"message": "This store has a team already. Say with keep_team whether it stays."}'
    );
  end if;

  if v_is_new_owner then
    v_former_owner := internal.email_of(v_store.owner_id);
    perform internal.log_activity(
      p_store_id, case when v_former_owner is null then 'store.claimed' else 'store.taken_over' end,
      p_caller.kind, p_caller.name,
      jsonb_strip_nulls(jsonb_build_object('proof', p_proof, 'from', v_former_owner, 'keep_team', p_keep_team))
    );
    perform internal.set_owner(p_store_id, p_caller.person_id);
    perform internal.tell_owner(p_store_id, case when p_keep_team then 'taken_with_team' else 'taken_without_team' end, v_store.owner_id)
    where v_store.owner_id is not null;
  elsif internal.is_held(p_store_id) then
    perform internal.log_activity(p_store_id, 'store.confirmed', p_caller.kind, p_caller.name);
  end if;
  if not p_keep_team then
    perform internal.remove_team(p_store_id, p_caller.kind, p_caller.name);
  end if;
  perform internal.settle_ownership(p_store_id, case p_proof when 'account_owner' then p_caller.email end);

  return (
    select jsonb_build_object('domain', domain, 'shopify_domain', shopify_domain) from public.stores where id = p_store_id
  );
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

CREATE OR REPLACE FUNCTION public.begin_legacy_sync(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_address text := (select address from public.users where id = v_caller.person_id);
  v_legacy_addresses text[] := internal.legacy_addresses(v_caller.person_id);
  v_store public.stores;
  v_linked jsonb := '[]';
begin
  foreach v_store in array array(
    select store from public.stores as store
    where first_owned_at is null and internal.address_of(shop_email) = v_address
    order by id for no key update
  ) loop
    if internal.take_free_store(v_store.id, v_caller, 'shop_email') then
      v_linked := v_linked || jsonb_build_object(
        'domain', v_store.domain,
        'shopify_domain', v_store.shopify_domain,
        'connected', internal.credentials_of(v_store.id) is not null
      );
    end if;
  end loop;

  return internal.answer(v_caller, jsonb_build_object(
    'user', jsonb_build_object('id', v_caller.user_id, 'email', v_caller.email, 'addresses', v_legacy_addresses),
    'linked', v_linked,
    'shops', internal.legacy_shops(array(
      select id from public.shops where internal.address_of(internal.clean_email(owner_email)) = any (v_legacy_addresses)
      union
      select shop_id from public.shop_users
      where internal.address_of(internal.clean_email(email)) = any (v_legacy_addresses) and internal.clean_text(role::text) = 'owner'
    ))
  ));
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

CREATE OR REPLACE FUNCTION public.cancel_email_change(p_caller jsonb, p_new_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_cancelled boolean;
begin
  update auth.users set
    email_change = '', email_change_token_current = '', email_change_token_new = '', email_change_confirm_status = 0
  where id = v_caller.user_id and internal.address_of(email_change) = internal.address_of(p_new_email);
  v_cancelled := found;
  delete from auth.one_time_tokens
  where v_cancelled and user_id = v_caller.user_id
    and token_type in ('email_change_token_current', 'email_change_token_new');
  return internal.answer(v_caller, jsonb_build_object(
    'cancelled', v_cancelled, 'email', (select email from auth.users where id = v_caller.user_id)
  ));
end;
$function$;

REVOKE ALL ON FUNCTION public.cancel_email_change(jsonb, text) FROM anon, authenticated, service_role;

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

CREATE OR REPLACE FUNCTION public.claim_store(p_caller jsonb, p_token_hash text, p_redeem boolean, p_keep_team boolean DEFAULT NULL::boolean, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_is_owner boolean;
  v_offer jsonb;
begin
  select * into v_store from public.stores
  where id = (select store_id from internal.store_claims where token_hash = p_token_hash)
  for no key update;
  -- Read again behind the lock: an uninstall or another claim may have come first.
  if not exists (select from internal.store_claims where token_hash = p_token_hash and expires_at > now()) then
    perform internal.refuse('CLAIM_NOT_FOUND');
  end if;
  v_is_owner := v_store.owner_id is not distinct from v_caller.person_id;
  -- Linking a new store has nothing at stake.
  select jsonb_build_object('take_over', offer) into v_offer
  from internal.describe_take_over(v_store.id, v_caller.person_id, v_caller.email) as offer
  where not p_redeem and (internal.is_held(v_store.id) or internal.has_team(v_store) or (offer -> 'license_expired')::boolean);

  return internal.answer(v_caller, case
    -- For its own owner, a claim only ends the hold.
    when p_redeem
      then internal.take_store(v_store.id, v_caller, 'install', case when not v_is_owner then p_keep_team end, p_shown)
    else jsonb_strip_nulls(jsonb_build_object(
      'domain', v_store.domain,
      'shopify_domain', v_store.shopify_domain,
      'held', internal.is_held(v_store.id),
      'needs_keep_team', nullif(not v_is_owner and internal.has_team(v_store), false)
    )) || coalesce(v_offer, '{}')
  end, v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.claim_store(jsonb, text, boolean, boolean, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.create_api_key(p_caller jsonb, p_spellings text[], p_key jsonb, p_idempotency jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_earlier_id uuid;
  v_key jsonb;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  v_earlier_id := internal.recall(v_caller, p_idempotency) ->> 'id';
  if v_earlier_id is null then
    v_key := internal.add_api_key(v_store.id, v_caller, p_key);
    perform internal.remember(internal.idempotency_hash(v_caller, p_idempotency), jsonb_build_object('id', v_key -> 'id'));
  else
    v_key := internal.replace_unseen_secret(v_store.id, v_earlier_id, p_key);
  end if;
  return internal.answer(v_caller, v_key, v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.create_api_key(jsonb, text[], jsonb, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.create_organization(p_caller jsonb, p_name text, p_slug text, p_idempotency jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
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
$function$;

REVOKE ALL ON FUNCTION public.create_organization(jsonb, text, text, jsonb) FROM anon, authenticated, service_role;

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

CREATE OR REPLACE FUNCTION public.finish_invitation_mail(p_token_hash text, p_was_sent boolean)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  update internal.invitations set mailed_hash = case when p_was_sent then mailed_hash end, mailing_until = null
  where mailed_hash = p_token_hash;
end;
$function$;

REVOKE ALL ON FUNCTION public.finish_invitation_mail(text, boolean) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.get_session(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_staff internal.shopify_staff := internal.known_staff(p_caller);
begin
  -- Someone with an account chooses their own name.
  update public.users set name = v_staff.name
  where id = internal.person_at(v_staff.email) and (name is null or auth_user_id is null) and v_staff.name <> coalesce(name, '')
    and id = (select person_id from internal.matched_staff where store_id = v_caller.store_id and staff_id = v_staff.staff_id);
  -- Only the functions of release v2 read `is_account_owner`.
  return internal.answer(v_caller, internal.describe_session(v_caller) || jsonb_build_object(
    'is_account_owner', v_staff.account_owner, 'take_over', internal.offer_take_over(v_caller, v_staff)
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION public.get_version(p_store_id uuid, p_id bigint, p_restore jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_version internal.entry_versions;
begin
  select * into v_version from internal.entry_versions where store_id = p_store_id and id = p_id;
  if not found then
    select version.* into v_version
    from internal.idempotency_keys as kept join internal.entry_versions as version on version.id = (outcome ->> 'version_id')::bigint
    where key_hash = internal.idempotency_hash(jsonb_populate_record(null::internal.caller, p_restore), p_restore)
      and kept.expires_at > now() and store_id = p_store_id;
  end if;
  if not found then perform internal.refuse('VERSION_NOT_FOUND'); end if;
  return internal.describe_version(v_version) || jsonb_build_object(
    'metaobject', v_version.metaobject,
    'previous_id', (
      select max(id) from internal.entry_versions where store_id = p_store_id and entry_key = v_version.entry_key and id < p_id
    )
  );
end;
$function$;

REVOKE ALL ON FUNCTION public.get_version(uuid, bigint, jsonb) FROM anon, authenticated, service_role;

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

REVOKE ALL ON FUNCTION public.invite_member(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.list_connections(p_caller jsonb, p_domains jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_mine uuid[] := array(select store_id from internal.store_roles(v_caller.person_id) where status = 'active');
  v_wanted uuid[] := array(
    select unnest(case
      when internal.proven_store(spellings ->> 0) is not null then array[internal.proven_store(spellings ->> 0)]
      else internal.stores_that_typed(array(select jsonb_array_elements_text(spellings)), v_mine)
    end)
    from jsonb_array_elements(p_domains) as spellings
  );
begin
  return internal.answer(v_caller, jsonb_build_object('connections', array(
    select to_jsonb(connection) - 'store_id' || jsonb_build_object(
      'role', mine.role, 'domains', internal.domains_of(store_id) -> 'domains'
    )
    from internal.store_roles(v_caller.person_id) as mine
    join internal.connections as connection using (store_id)
    -- An ID token is for one shop, whatever else its person may open.
    where mine.status = 'active' and mine.store_id = coalesce(v_caller.store_id, mine.store_id)
      and (p_domains is null or mine.store_id = any (v_wanted))
    order by connection.domain
  )));
end;
$function$;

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

CREATE OR REPLACE FUNCTION public.open_store(p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean, p_entry jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller, p_in_turn => false);
  v_access internal.access;
  v_stored public.store_shopify_credentials;
  v_license jsonb;
  v_credentials jsonb;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  select * into v_stored from public.store_shopify_credentials where store_id = (v_access.store).id;
  if v_stored.is_held then
    perform internal.refuse('OWNERSHIP_UNCONFIRMED');
  end if;
  v_license := internal.license_of((v_access.store).owner_id);
  if (v_access.store).owner_id is null then
    perform internal.refuse(
      'LICENSE_EXPIRED',
      '{"message": "This store has no owner, and so no licence. The shop''s account owner can take it by opening the app."}'
    );
  elsif v_license -> 'active' is distinct from 'true' then
    perform internal.refuse('LICENSE_EXPIRED');
  end if;
  v_credentials := case when p_with_credentials then internal.credentials_json(v_stored) end;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'shopify_domain', (v_access.store).shopify_domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key, 'id', v_caller.person_id),
    'entry', case when p_entry is not null and v_credentials is not null then
      internal.lease_entry((v_access.store).id, v_caller, p_entry)
    end,
    'credentials', v_credentials
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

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

CREATE OR REPLACE FUNCTION public.record_entry_change(p_lease jsonb, p_actor jsonb, p_details jsonb, p_version jsonb, p_is_unchanged boolean, p_found_deleted boolean, p_after_seconds integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store_id uuid := p_lease ->> 'store_id';
  v_actor_kind public.actor_kind := p_actor ->> 'kind';
  v_is_deletion boolean := p_version ->> 'action' = 'deleted';
  v_version_id bigint;
begin
  perform internal.log_activity(
    v_store_id, case when v_is_deletion then 'metaobject.deleted' else 'metaobject.saved' end, v_actor_kind,
    p_actor ->> 'name', p_details
  );
  -- Only now, since a type that the token cannot reach looks like a deletion until a write succeeds.
  if p_found_deleted then
    perform internal.add_version(
      to_jsonb(latest) - '{actor,actor_id,status,revision,request}'::text[] || '{"action": "deleted", "actor_kind": "shopify"}'
    )
    from (
      select * from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key'
      order by id desc limit 1
    ) as latest;
  end if;
  if p_is_unchanged then
    select max(id) into v_version_id from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key';
  else
    v_version_id := internal.add_version(
      p_version || p_lease || jsonb_build_object('actor_kind', v_actor_kind, 'actor', p_actor -> 'name', 'actor_id', p_actor -> 'id')
    );
  end if;
  perform internal.end_lease(p_lease, p_after_seconds);
  perform internal.remember(p_lease ->> 'request', jsonb_build_object('version_id', v_version_id));
  return to_jsonb(internal.queue_change(
    v_store_id, case when v_is_deletion then p_details::text else p_version ->> 'metaobject' end, p_actor ->> 'key', v_is_deletion
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION public.record_found_entry(p_lease jsonb, p_version jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.add_version(p_version || p_lease || '{"actor_kind": "shopify", "request": null}');
end;
$function$;

CREATE OR REPLACE FUNCTION public.release_entry(p_lease jsonb, p_may_have_written boolean, p_after_seconds integer, p_was_needless boolean DEFAULT false)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases
  set lease_id = case when p_may_have_written then lease_id end, expires_at = now() + make_interval(secs => p_after_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);

  if p_was_needless then
    perform internal.remember(v_own.request, '{}');
  elsif not p_may_have_written then
    delete from internal.idempotency_keys where key_hash = v_own.request and outcome ->> 'lease_id' = v_own.lease_id::text;
  end if;
end;
$function$;

REVOKE ALL ON FUNCTION public.release_entry(jsonb, boolean, integer, boolean) FROM anon, authenticated, service_role;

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

CREATE OR REPLACE FUNCTION public.take_over_store(p_caller jsonb, p_keep_team boolean, p_shown jsonb DEFAULT '{}'::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := internal.lock_shop(null, array[p_caller ->> 'shopify_domain']);
  v_caller internal.caller := internal.admit(p_caller);
  v_staff internal.shopify_staff := internal.known_staff(p_caller);
  v_needs_token boolean;
  v_taken jsonb;
begin
  if not v_staff.account_owner then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS', '{"message": "Only the shop''s account owner can take its store."}');
  elsif v_staff.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED', '{"message": "Verify your email in your Shopify account first."}');
  elsif v_store.id is null then
    perform internal.refuse('STORE_NOT_FOUND', '{"message": "This shop has no store yet. Open the app first."}');
  end if;
  v_caller.person_id := internal.person_for(v_staff.email);
  perform internal.refuse_if_banned(v_caller.person_id);
  v_needs_token := internal.describe_take_over(v_store.id, v_caller.person_id, v_staff.email) -> 'replaces_token';
  v_taken := internal.take_store(v_store.id, v_caller, 'account_owner', p_keep_team, p_shown);

  -- The seller knows a token that they pasted, and may revoke it. With none, any staff member's call connects the store.
  delete from public.store_shopify_credentials where store_id = v_store.id and v_needs_token;
  delete from internal.matched_staff where store_id = v_store.id and staff_id = v_staff.staff_id;
  perform internal.match_staff(v_staff, v_store.id);
  return internal.answer(v_caller, v_taken || jsonb_build_object('needs_token', v_needs_token), v_taken ->> 'domain');
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.take_over_store(jsonb, boolean, jsonb) FROM anon, authenticated, service_role;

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

ALTER TABLE "internal"."former_addresses" ADD CONSTRAINT "former_addresses_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE SET NULL;

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_mailed_hash_key" UNIQUE (mailed_hash);

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "is_about_one_team" CHECK ((num_nonnulls(store_id, organization_id) = 1));

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_event_check" CHECK ((event = ANY (ARRAY['needs_reconnect'::text, 'held'::text, 'taken_with_team'::text, 'taken_without_team'::text, 'uninstalled'::text, 'handed_over'::text])));

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_organization_id_fkey" FOREIGN KEY (organization_id) REFERENCES public.organizations(id) ON DELETE CASCADE;

CREATE VIEW "internal"."connections" WITH (security_invoker=true) AS  SELECT store.id AS store_id,
    store.domain,
    store.shopify_domain,
    store.name,
    (credentials.store_id IS NOT NULL) AS connected,
    COALESCE(credentials.needs_reconnect, false) AS needs_reconnect,
    credentials.last_validated_at,
    COALESCE(credentials.is_held, false) AS held,
    credentials.scopes,
    internal.license_of(store.owner_id) AS license,
    ( SELECT organizations.slug
           FROM public.organizations
          WHERE (organizations.id = store.organization_id)) AS organization,
    ( SELECT count(*) AS count
           FROM internal.partner_connections
          WHERE ((partner_connections.store_id = store.id) AND (partner_connections.request_expires_at > now()))) AS partner_requests,
    credentials.token_kind,
    store.disconnected_at,
    store.uninstalled_at,
    store.redacted_at
   FROM (public.stores store
     LEFT JOIN public.store_shopify_credentials credentials ON ((credentials.store_id = store.id)));;

CREATE INDEX former_addresses_by_person ON internal.former_addresses USING btree (person_id);

CREATE INDEX idempotency_keys_by_expiry ON internal.idempotency_keys USING btree (expires_at);

CREATE INDEX owner_mails_by_organization ON internal.owner_mails USING btree (organization_id);

CREATE TRIGGER kustomizer_address_changed BEFORE UPDATE ON auth.users FOR EACH ROW EXECUTE FUNCTION internal.end_links_of_old_address();

CREATE TRIGGER end_raising_invitation AFTER UPDATE OF role ON public.organization_users FOR EACH ROW WHEN (((old.status = 'active'::public.member_status) AND (old.role <> new.role))) EXECUTE FUNCTION internal.end_invitation('organization_id');

CREATE TRIGGER end_raising_invitation AFTER UPDATE OF role ON public.store_users FOR EACH ROW WHEN (((old.status = 'active'::public.member_status) AND (old.role <> new.role))) EXECUTE FUNCTION internal.end_invitation('store_id');

CREATE TRIGGER tell_of_uninstall AFTER UPDATE OF uninstalled_at ON public.stores FOR EACH ROW WHEN (((old.uninstalled_at IS NULL) AND (new.uninstalled_at IS NOT NULL))) EXECUTE FUNCTION internal.tell_of_uninstall();

CREATE TRIGGER remember_changed_address AFTER UPDATE OF address ON public.users FOR EACH ROW WHEN (((old.auth_user_id IS NOT NULL) AND (old.address IS DISTINCT FROM new.address))) EXECUTE FUNCTION internal.remember_address();

CREATE TRIGGER remember_deleted_address BEFORE DELETE ON public.users FOR EACH ROW WHEN ((old.auth_user_id IS NOT NULL)) EXECUTE FUNCTION internal.remember_address();

REVOKE ALL ON FUNCTION "internal"."access_effects"(internal.access_fact[], internal.access_fact[], uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."access_facts"(internal.access_scope, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."active_role"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."add_invitation"(internal.teams, internal.caller, uuid, public.member_role, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."add_version"(jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."address_hash"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."address_hint"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."answer_to_same_values"(internal.entry_leases, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."authorize_partner_decision"(internal.caller, text[], text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."begin_invitation_mail"(internal.invitations, public.users, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."best_invitation"(uuid, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_owner_mail"(internal.owner_mails) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_take_over"(uuid, uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."end_links_of_old_address"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."hold_access_scope"(internal.caller, jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."hold_invitation"(internal.caller, text, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."idempotency_hash"(internal.caller, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."invited_member"(internal.invitations) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_former_address"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."last_removal"(uuid, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_addresses"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_person_at"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_person_for"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lock_account"(internal.caller) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."make_access_change"(jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."merge_places"(internal.teams, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."offer_take_over"(internal.caller, internal.shopify_staff) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."partner_terms"(internal.partners, internal.partner_connections) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."recall"(internal.caller, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."recall_change"(internal.entry_leases, internal.caller, jsonb, bigint) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember"(text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember_address"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."replace_unseen_secret"(uuid, uuid, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."require_as_shown"(jsonb, jsonb, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."require_member_as_shown"(internal.team_members, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."revoke_replaced"(internal.team_access, internal.caller, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."set_removed_at"(internal.teams, uuid, timestamp with time zone) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."take_store"(uuid, internal.caller, text, boolean, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."tell_new_owner"(internal.teams) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."tell_of_uninstall"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."watch_access_change"(jsonb, internal.caller, jsonb, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."begin_partner_handshake"(jsonb, text[], text, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."cancel_email_change"(jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."cancel_email_change"(jsonb, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."change_access"(jsonb, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."change_access"(jsonb, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."create_api_key"(jsonb, text[], jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."create_api_key"(jsonb, text[], jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."create_organization"(jsonb, text, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."create_organization"(jsonb, text, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."decide_on_partner"(jsonb, text[], text, text, text, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."decline_invitation"(jsonb, text, uuid) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."decline_invitation"(jsonb, text, uuid) TO "service_role";

REVOKE ALL ON FUNCTION "public"."finish_invitation_mail"(text, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."finish_invitation_mail"(text, boolean) TO "service_role";

REVOKE ALL ON FUNCTION "public"."get_version"(uuid, bigint, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."get_version"(uuid, bigint, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."preview_access_change"(jsonb, jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."preview_access_change"(jsonb, jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."release_entry"(jsonb, boolean, integer, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."release_entry"(jsonb, boolean, integer, boolean) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_over_store"(jsonb, boolean, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_over_store"(jsonb, boolean, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_owner_mails"(integer, text, text[]) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_owner_mails"(integer, text, text[]) TO "service_role";

RESET check_function_bodies;

insert into internal.retention (table_name) values ('internal.idempotency_keys');

-- A removal is told from leaving and from a revoked invitation by the log. Where that is silent, it stays a removal,
-- unless the row came from the old app as it is.
with last_change as (
  select distinct on (member.store_id, member.person_id) member.store_id, member.person_id, entry.action, entry.created_at
  from public.store_users as member
  join public.store_activity as entry on entry.store_id = member.store_id and entry.details ->> 'email' = member.email
  where member.status <> 'active' and entry.created_at >= member.created_at
    and entry.action in ('member.removed', 'member.left', 'member.joined', 'invitation.revoked')
  order by member.store_id, member.person_id, entry.action = 'invitation.revoked', entry.id desc
)
update public.store_users as member set removed_at = case
  when change.action = 'member.removed' then change.created_at
  when change.action is null and member.status = 'removed' and member.updated_at > member.created_at then member.updated_at
end
from public.store_users as same left join last_change as change using (store_id, person_id)
where (same.store_id, same.person_id) = (member.store_id, member.person_id) and member.status <> 'active';

-- An organization's changes are logged only in its stores. But a row has a `user_id` only if it ended while active.
with last_change as (
  select distinct on (member.organization_id, member.person_id)
    member.organization_id, member.person_id, entry.action, entry.created_at
  from public.organization_users as member
  join public.stores as store using (organization_id)
  join public.store_activity as entry on entry.store_id = store.id and entry.details ->> 'email' = member.email
  where member.status <> 'active' and entry.created_at >= member.created_at
    and entry.action in ('organization_member.removed', 'organization_member.left', 'organization_member.joined')
  order by member.organization_id, member.person_id, entry.id desc
)
update public.organization_users as member set removed_at = case
  when change.action = 'organization_member.left' and change.created_at = member.updated_at then null
  when member.status = 'removed' and member.user_id is not null then member.updated_at
  when change.action = 'organization_member.removed' then change.created_at
end
from public.organization_users as same left join last_change as change using (organization_id, person_id)
where (same.organization_id, same.person_id) = (member.organization_id, member.person_id) and member.status <> 'active';

-- Addresses that were given up already, as far as an import, a staff member or an edit shows whose they were.
insert into internal.former_addresses (address_hash, address, person_id)
select internal.address_hash(first.address), case when person.id is not null then first.address end, person.id
from (
  select distinct on (address) address, person_id
  from (
    select address, person_id, 1 as rank from internal.applied_legacy_users
    union all
    select address, person_id, case store.owner_id when person_id then 2 else 3 end
    from internal.applied_legacy_members join public.stores as store on store.id = store_id
    union all
    select internal.address_of(email), person_id, 4 from internal.matched_staff
    union all
    select internal.address_of(actor), actor_id, 4 + row_number() over (order by min(id)) from internal.entry_versions
    where actor_kind = 'user' and actor is not null and actor_id is not null group by actor, actor_id
  ) as known
  order by address, rank
) as first
left join public.users as person on person.id = first.person_id
where person.address is distinct from first.address;
