SET check_function_bodies = off;

DROP VIEW "internal"."connections";

DROP FUNCTION "internal"."activate_partner"(internal.partner_connections, internal.partners, text, text);

DROP FUNCTION "internal"."approve_partner"(internal.partner_pair, text, text, jsonb);

DROP FUNCTION "internal"."end_membership"(internal.teams, internal.team_members, text, public.actor_kind, text);

DROP FUNCTION "internal"."find_member"(uuid, uuid);

DROP FUNCTION "internal"."judge_grant"(uuid);

DROP FUNCTION "internal"."outranks"(internal.team_members, internal.team_members);

DROP FUNCTION "internal"."put_member"(internal.teams, internal.team_members);

DROP FUNCTION "internal"."team_roster"(internal.teams);

DROP VIEW "internal"."team_members";

DROP FUNCTION "public"."open_invitation"(jsonb, text, boolean);

DROP FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text, text, text);

CREATE TABLE "internal"."owner_mails" ("id" uuid NOT NULL DEFAULT gen_random_uuid(), "store_id" uuid NOT NULL, "event" text NOT NULL, "former_owner_id" uuid, "attempts" integer NOT NULL DEFAULT 0, "send_at" timestamp with time zone NOT NULL DEFAULT now(), "expires_at" timestamp with time zone NOT NULL DEFAULT (now() + '3 days'::interval), CONSTRAINT "owner_mails_event_check" CHECK ((event = ANY (ARRAY['needs_reconnect'::text, 'held'::text, 'taken_with_team'::text, 'taken_without_team'::text]))), CONSTRAINT "owner_mails_pkey" PRIMARY KEY (id));

ALTER TABLE "internal"."owner_mails" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."entry_versions" ADD COLUMN "actor_id" uuid;

ALTER TABLE "internal"."partner_connections" ADD COLUMN "begun_by_kind" public.actor_kind;

ALTER TABLE "internal"."shopify_staff" ADD COLUMN "name" text;

ALTER TABLE "public"."organization_users" ADD COLUMN "inviter_id" uuid;

ALTER TABLE "public"."organization_users" ADD COLUMN "invited_at" timestamp with time zone;

ALTER TABLE "public"."store_users" ADD COLUMN "inviter_id" uuid;

ALTER TABLE "public"."store_users" ADD COLUMN "invited_at" timestamp with time zone;

ALTER TABLE "public"."stores" ADD COLUMN "shop_name" text;

ALTER TABLE "public"."users" ADD COLUMN "name" text;

ALTER TYPE "internal"."store_input" ADD ATTRIBUTE "owner_person_id" uuid CASCADE;

ALTER TYPE "internal"."store_input" ADD ATTRIBUTE "shop_name" text CASCADE;

CREATE OR REPLACE FUNCTION internal.activate_partner(p_connection internal.partner_connections, p_partner internal.partners, p_token_hash text, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_permission public.partner_permission := case when p_token_hash is not null then p_partner.permission end;
begin
  update internal.partner_connections set
    status = 'active', connected_at = now(), token_hash = p_token_hash, permission = v_permission,
    request_expires_at = null, nonce_hash = null, nonce_expires_at = null, abandoned_event = null, abandoned_at = null
  where id = p_connection.id;
  perform internal.log_activity(
    p_connection.store_id, 'partner.connected', p_actor_kind, p_actor,
    jsonb_build_object('partner_id', p_partner.slug, 'name', p_partner.name, 'permission', v_permission)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.add_version(p_version jsonb)
 RETURNS void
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
  ) returning bytes into v.bytes;
  perform internal.bound_history(v);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.approve_partner(p_pair internal.partner_pair, p_caller internal.caller, p_token_hash text, p_token jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_delivery_id uuid;
begin
  -- An undelivered disconnect is about the connection before, and would hold this approval up.
  perform internal.drop_deliveries(array[(p_pair.connection).id]);
  v_delivery_id := internal.queue_delivery((p_pair.connection).id, 'approved');
  if exists (select from internal.partner_secrets where connection_id = (p_pair.connection).id) then
    perform internal.activate_partner(p_pair.connection, p_pair.partner, null, p_caller.kind, p_caller.name);
  else
    perform internal.activate_partner(p_pair.connection, p_pair.partner, p_token_hash, p_caller.kind, p_caller.name);
    perform internal.set_partner_secret(p_token, p_delivery_id => v_delivery_id);
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize_team(p_caller internal.caller, p_team jsonb, p_role public.member_role)
 RETURNS internal.team_access
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.complete_partner_handshake(p_pair internal.partner_pair, p_nonce_hash text, p_token_hash text, p_their_token jsonb)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_connection internal.partner_connections := p_pair.connection;
begin
  if (
    v_connection.nonce_hash = p_nonce_hash and v_connection.nonce_expires_at > now()
    and internal.standing_role(v_connection.store_id, v_connection.begun_by_id) >= 'admin'
  ) is not true then
    return false;
  end if;
  perform internal.activate_partner(
    v_connection, p_pair.partner, p_token_hash, coalesce(v_connection.begun_by_kind, 'user'),
    internal.email_of(v_connection.begun_by_id)
  );
  perform internal.set_partner_secret(p_their_token, p_connection_id => v_connection.id);
  -- The partner learns of this connection directly, so an old disconnect would arrive after it.
  perform internal.drop_deliveries(array[v_connection.id]);
  return true;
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
      'owner_email', internal.email_of(p_store.owner_id),
      'token_kind', credentials.token_kind,
      'installed_at', p_store.installed_at,
      'disconnected_at', p_store.disconnected_at
    )
    from internal.connections as connection
    left join public.store_shopify_credentials as credentials using (store_id)
    where store_id = p_store.id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_to_invitee(p_invitation internal.invitations, p_role public.member_role)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.follow_shop_name(p_store_id uuid, p_shop_name text)
 RETURNS void
 LANGUAGE plpgsql
 STRICT
 SET search_path TO ''
AS $function$
begin
  update public.stores as store set shop_name = p_shop_name, name = case
    when name = shop_name or shop_name is null
      and exists (select from public.store_domains where store_id = store.id and domain = store.name)
      and not exists (select from public.store_activity where store_id = store.id and action = 'store.renamed')
    then p_shop_name else name
  end
  where id = p_store_id and shop_name is distinct from p_shop_name;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.has_published(p_store_id uuid)
 RETURNS boolean
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN (EXISTS (SELECT FROM internal.entry_versions WHERE ((entry_versions.store_id = has_published.p_store_id) AND (entry_versions.action <> 'deleted'::text) AND (entry_versions.status IS DISTINCT FROM 'DRAFT'::text))));

CREATE OR REPLACE FUNCTION internal.is_invitation_for(p_invitation internal.invitations, p_caller internal.caller)
 RETURNS boolean
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN ((((p_invitation).person_id = (p_caller).person_id) AND (((p_caller).store_id IS NULL) OR (((p_caller).store_id = (p_invitation).store_id) AND (internal.person_at((p_caller).email) = (p_invitation).person_id)))) IS TRUE);

CREATE OR REPLACE FUNCTION internal.judge_grant(p_store_id uuid, p_was_held boolean)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
begin
  select * into v_store from public.stores where id = p_store_id;
  if internal.is_in_known_hands(v_store) or not (internal.has_team(v_store) or internal.has_legacy_owner(v_store)) then
    perform internal.settle_ownership(p_store_id);
  else
    update public.store_shopify_credentials set is_held = true where store_id = p_store_id;
    perform internal.log_activity(p_store_id, 'store.held', 'system');
    perform internal.tell_owner(p_store_id, 'held') where not p_was_held;
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_memberships(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_team internal.teams;
  v_kept internal.team_members;
  v_other internal.team_members;
begin
  for v_team in
    select * from internal.teams where id = any (array(
      select team_id from internal.team_members where person_id = p_from
      intersect select team_id from internal.team_members where person_id = p_into
    ))
  loop
    v_kept := internal.find_member(v_team.id, p_into);
    v_other := internal.find_member(v_team.id, p_from);
    if internal.outranks(v_other, v_kept) then
      v_kept := v_other;
      v_other := internal.find_member(v_team.id, p_into);
    end if;

    if v_kept.status = 'removed' and v_other.status <> 'removed' then
      perform internal.end_membership(v_team, v_other, 'member.removed', 'system', null);
    end if;
    -- Its link then says that they are a member already.
    update internal.invitations set person_id = v_kept.person_id
    where v_team.id in (store_id, organization_id) and person_id = v_other.person_id and v_kept.status = 'active'
      and not exists (
        select from internal.invitations where v_team.id in (store_id, organization_id) and person_id = v_kept.person_id
      );
    execute format('delete from public.%1$s_users where %1$s_id = $1 and person_id = $2', v_team.kind)
    using v_team.id, v_other.person_id;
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
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  update internal.owner_mails set former_owner_id = p_into where former_owner_id = p_from;
  update public.users set name = (select name from public.users where id = p_from) where id = p_into and name is null;
  delete from public.users where id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.name_on_team(p_team_id uuid, p_person_id uuid)
 RETURNS text
 LANGUAGE plpgsql
 STABLE STRICT
 SET search_path TO ''
AS $function$
begin
  return (
    select name from public.users
    where id = p_person_id and name is not null and internal.standing_role(p_team_id, p_person_id) is not null
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_version(v internal.entry_versions)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN jsonb_build_object('id', (v).id, 'handle', jsonb_build_object('type', (v).type, 'handle', (v).handle), 'displayName', (v).display_name, 'status', (v).status, 'action', (v).action, 'actor_kind', (v).actor_kind, 'actor', (v).actor, 'created_at', (v).created_at, 'actor_name', internal.name_on_team((v).store_id, (v).actor_id));

CREATE OR REPLACE FUNCTION internal.owned_teams(p_person_id uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return jsonb_build_object(
    'stores', array(
      select jsonb_build_object('shopify_domain', shopify_domain, 'name', name) from public.stores as store
      where owner_id = p_person_id and (
        internal.credentials_of(id) is not null
        or exists (
          select from internal.store_memberships where store_id = store.id and person_id <> p_person_id and status = 'active'
        )
      )
      order by lower(name), shopify_domain
    ),
    'organizations', array(
      select jsonb_build_object('slug', slug, 'name', name)
      from public.organizations join public.organization_users on organization_id = id
      where person_id = p_person_id and role = 'owner'
      order by lower(name), slug
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.redact_people(p_store public.stores)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_staff_emails text[] := array(
    select distinct actor from public.store_activity where store_id = p_store.id and actor_kind = 'staff'
  );
  v_emails text[] := '{}';
  v_person public.users;
begin
  for v_person in
    select person.* from public.users as person join public.store_users as member on member.person_id = person.id
    where member.store_id = p_store.id and person.auth_user_id is null and (member.invited_by is null or member.role = 'owner')
      and person.id in (select internal.person_at(unnest(v_staff_emails || p_store.shop_email || p_store.settled_address)))
      and not exists (select from internal.applied_legacy_members where person_id = person.id)
      and not exists (select from public.licenses where user_id = person.id and set_at is not null)
      and not exists (
        select from internal.team_members where person_id = person.id and team_id <> p_store.id and status <> 'removed'
      )
  loop
    perform internal.forget_person(v_person.id);
    v_emails := v_emails || v_person.email;
  end loop;

  update public.stores set shop_email = null, settled_address = '', redacted_at = now() where id = p_store.id;
  with forgotten as (delete from internal.matched_staff where store_id = p_store.id returning person_id)
  update public.users set name = null where id in (select person_id from forgotten) and auth_user_id is null;
  delete from internal.upgrade_doubts where store_id = p_store.id;
  delete from internal.rate_limits where rate_key = any (array(select 'member:' || unnest(v_emails)));
  update public.store_users set invited_by = null where store_id = p_store.id and invited_by = any (v_emails);
  update public.store_activity set actor = null
  where store_id = p_store.id and actor is not null and (actor_kind = 'staff' or actor = any (v_emails));
  update public.store_activity set details = details - array(select key from jsonb_each_text(details) where value = any (v_emails))
  where store_id = p_store.id and v_emails <> '{}' and exists (select from jsonb_each_text(details) where value = any (v_emails));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_store(p_store_id uuid, p_caller internal.caller, p_proof text, p_keep_team boolean)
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

CREATE OR REPLACE FUNCTION internal.tell_owner(p_store_id uuid, p_event text, p_former_owner_id uuid DEFAULT NULL::uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  -- An unsent one is about a trouble that has ended, and would now be taken for this one.
  delete from internal.owner_mails where store_id = p_store_id and event = p_event and former_owner_id is null;
  insert into internal.owner_mails (store_id, event, former_owner_id) values (p_store_id, p_event, p_former_owner_id);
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
end;
$function$;

CREATE OR REPLACE FUNCTION public.begin_partner_handshake(p_caller jsonb, p_spellings text[], p_slug text, p_nonce_hash text)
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
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug);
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

CREATE OR REPLACE FUNCTION public.decide_on_partner(p_caller jsonb, p_spellings text[], p_slug text, p_decision text, p_token_hash text DEFAULT NULL::text, p_token jsonb DEFAULT NULL::jsonb)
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
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug);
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
  -- Held until the commit, so that nothing is handed to them in between.
  perform from auth.users where id = v_caller.user_id for update;
  perform internal.lock_teams_of(array[v_caller.person_id]);
  perform from public.users where id = v_caller.person_id for update;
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

REVOKE ALL ON FUNCTION public.delete_account(jsonb) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.finish_owner_mail(p_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  delete from internal.owner_mails where id = p_id;
end;
$function$;

REVOKE ALL ON FUNCTION public.finish_owner_mail(uuid) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.get_account(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(v_caller, (
    select jsonb_build_object('email', email, 'name', name, 'owned', internal.owned_teams(id))
    from public.users where id = v_caller.person_id
  ));
end;
$function$;

REVOKE ALL ON FUNCTION public.get_account(jsonb) FROM anon, authenticated, service_role;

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
  return internal.answer(
    v_caller, internal.describe_session(v_caller) || jsonb_build_object('is_account_owner', v_staff.account_owner)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.get_store(p_caller jsonb, p_spellings text[], p_role public.member_role)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  return internal.answer(
    v_caller,
    internal.describe_store(v_access.store) || jsonb_build_object(
      'role', v_access.role,
      'has_published', internal.has_published((v_access.store).id),
      'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'person_id', v_caller.person_id),
      -- For the last release's functions alone.
      'user', jsonb_build_object('id', v_caller.user_id, 'email', v_caller.email)
    ),
    (v_access.store).domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.invite_member(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_max_pending constant integer := 100;
  c_max_members constant integer := 1000;
  -- Anyone can make an organization and name it, so without this anyone could send mail through us at will.
  c_mails_per_day constant integer := 200;
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_sender public.users;
  v_person_id uuid;
  v_member internal.team_members;
  v_invitation internal.invitations;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'admin');
  v_team := v_access.team;
  perform internal.require_rank(v_access.role, p_role);
  v_person_id := internal.person_for(p_email);
  v_member := internal.find_member(v_team.id, v_person_id);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER');
  elsif v_person_id = v_caller.person_id then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You cannot invite yourself. Ask the owner to."}');
  elsif v_member.status = 'pending' then
    perform internal.require_rank(v_access.role, v_member.role);
  else
    perform internal.require_room(
      'MAX_MEMBERS_REACHED',
      (select count(*) from internal.team_members where team_id = v_team.id and status <> 'removed'), c_max_members
    );
  end if;

  delete from internal.invitations where v_team.id in (store_id, organization_id) and person_id = v_person_id;
  if c_max_pending <= (
    select count(*) from internal.invitations where v_team.id in (store_id, organization_id) and expires_at > now()
  ) then
    perform internal.refuse('MAX_INVITATIONS_REACHED');
  end if;

  select * into v_sender from public.users where id = v_caller.person_id;
  v_member := row(v_team.id, v_person_id, null, p_role, 'pending', v_sender.email, null, v_sender.id, now());
  perform internal.put_member(v_team, v_member);
  perform internal.trim_removed_members(v_team, c_max_members);
  insert into internal.invitations (token_hash, store_id, organization_id, person_id, sender_id)
  values (
    p_token_hash, case v_team.kind when 'store' then v_team.id end,
    case v_team.kind when 'organization' then v_team.id end, v_person_id, v_caller.person_id
  )
  returning * into v_invitation;
  perform internal.log_team_change(
    v_team, 'invitation.created', v_caller.kind, v_caller.name, jsonb_build_object('email', p_email, 'role', p_role)
  );

  return internal.answer(v_caller, jsonb_build_object(
    'invitation', internal.describe_invitation(v_invitation, p_role),
    'team', internal.describe_team(v_team),
    'invited_by', v_sender.email,
    'invited_by_name', v_sender.name,
    'may_mail', (internal.count_use('mail:' || coalesce(v_sender.auth_user_id, v_sender.id), '1 day')).requests <= c_mails_per_day
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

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
    select to_jsonb(connection) - 'store_id' || jsonb_build_object('role', mine.role)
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
    from internal.invitations as invitation, internal.find_member(coalesce(store_id, organization_id), person_id) as member
    where invitation.person_id = v_caller.person_id and internal.is_invitation_for(invitation, v_caller)
      and member.status = 'pending' and internal.invitation_status(invitation, member.role) = 'pending'
    order by invitation.expires_at desc limit c_limit
  )));
end;
$function$;

REVOKE ALL ON FUNCTION public.list_own_invitations(jsonb) FROM anon, authenticated, service_role;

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
          select internal.describe_invitation(invitation, member.role)
          from internal.invitations as invitation
          where v_team.id in (store_id, organization_id) and invitation.person_id = member.person_id
            and member.status = 'pending'
        )
      )
      from unnest(v_roster[p_offset + 1 : p_offset + p_limit]) as member
    )
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.open_invitation(p_caller jsonb, p_accept boolean, p_token_hash text DEFAULT NULL::text, p_id uuid DEFAULT NULL::uuid)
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
  select * into v_invitation from internal.invitations as invitation
  where token_hash = p_token_hash or id = p_id and internal.is_invitation_for(invitation, v_caller);
  perform internal.lock_team(coalesce(v_invitation.store_id, v_invitation.organization_id));
  -- Read again behind the lock: a revocation, or the same link in another tab, may have come first.
  select * into v_invitation from internal.invitations where id = v_invitation.id;
  if not found then
    perform internal.refuse('INVITATION_NOT_FOUND');
  elsif not internal.is_invitation_for(v_invitation, v_caller) then
    perform internal.refuse('INVITATION_FOR_ANOTHER_EMAIL');
  end if;

  select * into v_team from internal.teams where id = coalesce(v_invitation.store_id, v_invitation.organization_id);
  v_member := internal.find_member(v_team.id, v_caller.person_id);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You are a member already, under an earlier address."}');
  end if;
  case internal.invitation_status(v_invitation, v_member.role)
    when 'expired' then perform internal.refuse('INVITATION_EXPIRED');
    when 'void' then perform internal.refuse(
      'INVITATION_EXPIRED', '{"message": "Whoever invited you can no longer give this role. Ask for a new invitation."}'
    );
    else null;
  end case;

  if p_accept then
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

REVOKE ALL ON FUNCTION public.open_invitation(jsonb, boolean, text, uuid) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.open_store(p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean, p_entry jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
  v_license jsonb;
  v_credentials jsonb;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  if internal.is_held((v_access.store).id) then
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
  v_credentials := case when p_with_credentials then internal.credentials_of((v_access.store).id) end;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'shopify_domain', (v_access.store).shopify_domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key, 'id', v_caller.person_id),
    -- For the last release's functions alone, which then send the saved entry to `record_metaobject_save`.
    'syncs', true,
    'entry', case when p_entry is not null and v_credentials is not null then
      internal.lease_entry((v_access.store).id, v_caller, p_entry)
    end,
    'credentials', v_credentials
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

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
  if not p_is_unchanged then
    perform internal.add_version(
      p_version || p_lease || jsonb_build_object('actor_kind', v_actor_kind, 'actor', p_actor -> 'name', 'actor_id', p_actor -> 'id')
    );
  end if;
  perform public.release_entry(p_lease, false, p_after_seconds);
  update internal.entry_leases set interrupted_request = null
  where store_id = v_store_id and entry_key = p_lease ->> 'entry_key' and interrupted_request is not null;
  return to_jsonb(internal.queue_change(
    v_store_id, case when v_is_deletion then p_details::text else p_version ->> 'metaobject' end, p_actor ->> 'key', v_is_deletion
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION public.record_validation(p_store_id uuid, p_asked_at timestamp with time zone, p_shop_id text, p_scopes text[], p_shop_email text DEFAULT NULL::text, p_shop_domain text DEFAULT NULL::text, p_primary_domain text DEFAULT NULL::text, p_shop_name text DEFAULT NULL::text)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform from public.stores where id = p_store_id and disconnected_at is null for no key update;
  if not found then return; end if;
  update public.stores set
    shop_email = p_shop_email,
    settled_address = coalesce(settled_address, internal.address_of(p_shop_email)),
    shopify_shop_id = coalesce(shopify_shop_id, (
      select p_shop_id::bigint where not exists (select from public.stores where shopify_shop_id = p_shop_id::bigint)
    ))
  where id = p_store_id and (shopify_shop_id is null or shop_email is distinct from p_shop_email);
  perform internal.prove_domains(p_store_id, array[p_shop_domain], p_primary_domain, p_asked_at);
  perform internal.follow_shop_name(p_store_id, p_shop_name);

  update public.store_shopify_credentials set
    last_validated_at = now(),
    scopes = case when scopes_known_at <= p_asked_at or scopes is null then p_scopes else scopes end,
    scopes_known_at = greatest(scopes_known_at, p_asked_at)
  where store_id = p_store_id;
end;
$function$;

REVOKE ALL ON FUNCTION public.record_validation(uuid, timestamp with time zone, text, text[], text, text, text, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.release_credentials(p_store_id uuid, p_version uuid, p_lease_id uuid, p_reason text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_refused boolean := p_reason = 'SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED';
begin
  perform from public.stores where id = p_store_id for key share;
  update public.store_shopify_credentials set
    lease_id = null, lease_expires_at = null, needs_reconnect = v_refused,
    failed_at = clock_timestamp(), failure_reason = p_reason,
    -- Shopify would not migrate this token, so there is no lost answer to recover.
    migration_started_at = case when p_reason <> 'INVALID_SHOPIFY_CREDENTIALS' then migration_started_at end
  where store_id = p_store_id and version = p_version and lease_id = p_lease_id;

  if found and v_refused then
    perform internal.log_activity(p_store_id, 'store.needs_reconnect', 'shopify');
    perform internal.tell_owner(p_store_id, 'needs_reconnect');
  end if;
  return internal.credentials_of(p_store_id);
end;
$function$;

CREATE OR REPLACE FUNCTION public.remember_staff(p_staff jsonb, p_asked_at timestamp with time zone, p_seconds integer)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_staff internal.shopify_staff := jsonb_populate_record(null::internal.shopify_staff, p_staff);
  v_store public.stores := internal.lock_shop(null, array[v_staff.shopify_domain]);
begin
  if coalesce(internal.last_uninstall(v_store.shopify_shop_id, array[v_staff.shopify_domain]) < p_asked_at, true) then
    v_staff.expires_at := p_asked_at + make_interval(secs => p_seconds);
    insert into internal.shopify_staff select v_staff.*
    on conflict (shopify_domain, staff_id) do update
      set email = excluded.email, account_owner = excluded.account_owner, expires_at = excluded.expires_at, name = excluded.name;
    if v_staff.account_owner then
      update internal.shopify_staff set account_owner = false
      where shopify_domain = v_staff.shopify_domain and staff_id <> v_staff.staff_id and account_owner;
      -- A shop can be sold by changing this one user's address.
      delete from internal.matched_staff
      where store_id = v_store.id and staff_id = v_staff.staff_id and email is distinct from v_staff.email;
    end if;
    perform internal.identify_staff(p_staff);
  end if;
  return exists (select from public.store_shopify_credentials where store_id = v_store.id and not needs_reconnect);
end;
$function$;

CREATE OR REPLACE FUNCTION public.rename_account(p_caller jsonb, p_name text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  update public.users set name = p_name where id = v_caller.person_id;
  return internal.answer(v_caller, jsonb_build_object('name', p_name));
end;
$function$;

REVOKE ALL ON FUNCTION public.rename_account(jsonb, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.save_store(p_store jsonb, p_grant jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_input internal.store_input := jsonb_populate_record(null::internal.store_input, p_store);
  v_store public.stores := internal.lock_shop(v_input.shopify_shop_id, v_input.shop_domains);
  v_grant internal.grant_input := jsonb_populate_record(null::internal.grant_input, p_grant);
  v_is_new boolean := v_store.id is null;
  v_claimant uuid := case
    when v_input.owner_person_id is not null then v_input.owner_person_id
    when v_input.owner_user_id is null then internal.legacy_person(v_store.id, v_input.owner_email)
    else (select id from public.users where auth_user_id = v_input.owner_user_id)
  end;
  v_is_their_store boolean := coalesce(v_store.owner_id = v_claimant, v_store.first_owned_at is null);
  v_was_held boolean := internal.is_held(v_store.id);
  v_grant_outcome text;
  v_has_claim boolean;
begin
  if v_store.id <> v_input.id and v_input.source <> 'custom_app' then
    return jsonb_build_object('other_store_id', v_store.id);
  elsif v_store.id <> v_input.id or v_store.shopify_shop_id <> v_input.shopify_shop_id
    or (v_input.owner_required and not v_is_their_store)
  then
    perform internal.refuse('SHOP_ALREADY_CONNECTED');
  end if;

  if v_is_new and v_input.source = 'custom_app' then
    perform internal.refuse('INVALID_SHOPIFY_CREDENTIALS', '{"message": "This token is for a different shop."}');
  elsif v_is_new then
    perform internal.create_store(v_input);
  end if;
  perform internal.save_domains(v_input, v_grant.issued_at, v_is_new);
  perform internal.follow_shop_name(v_input.id, v_input.shop_name);
  select * into v_store from public.stores where id = v_input.id;

  if p_grant is not null then
    v_grant_outcome := internal.save_grant(v_store, v_input, v_grant);
  end if;
  if v_grant_outcome = 'outdated' and v_input.source <> 'legacy' then
    perform internal.refuse(
      'INVALID_SHOPIFY_CREDENTIALS', '{"message": "The shop was disconnected while it was being connected. Try again."}'
    );
  end if;
  perform internal.save_team(v_store, v_input, v_is_their_store);
  select * into v_store from public.stores where id = v_input.id;
  if v_input.source = 'custom_app' or internal.person_at(v_input.named_email) = v_store.owner_id then
    perform internal.settle_ownership(v_store.id);
  elsif v_grant_outcome = 'saved' then
    perform internal.judge_grant(v_store.id, v_was_held);
  end if;

  v_has_claim := v_input.claim_hash is not null and (v_store.owner_id is null or internal.is_held(v_store.id));
  if v_has_claim then
    insert into internal.store_claims (token_hash, store_id) values (v_input.claim_hash, v_store.id)
    on conflict do nothing;
  end if;

  return jsonb_build_object(
    'store_id', v_store.id,
    'domain', v_store.domain,
    'shopify_domain', v_store.shopify_domain,
    'owner_email', internal.email_of(v_store.owner_id),
    'has_claim', v_has_claim,
    'grant', v_grant_outcome,
    'credentials', internal.credentials_of(v_store.id),
    'last_validated_at', (select last_validated_at from public.store_shopify_credentials where store_id = v_store.id)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.take_owner_mails(p_limit integer, p_shopify_domain text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_mails jsonb;
begin
  with taken as (
    update internal.owner_mails set
      attempts = attempts + 1, send_at = now() + least(interval '2 minutes' * 2 ^ least(attempts, 9), interval '6 hours')
    where id = any (array(
      select id from internal.owner_mails
      where send_at <= now() and (p_shopify_domain is null or store_id = internal.proven_store(p_shopify_domain))
      order by send_at limit p_limit for update skip locked
    ))
    returning *
  )
  select coalesce(jsonb_agg(jsonb_build_object(
    'id', taken.id, 'event', event, 'shopify_domain', connection.shopify_domain,
    'to', case when case event when 'needs_reconnect' then needs_reconnect when 'held' then held else true end
      then internal.email_of(coalesce(former_owner_id, store.owner_id)) end
  )), '[]') into v_mails
  from taken join internal.connections as connection using (store_id) join public.stores as store on store.id = taken.store_id;
  return v_mails;
end;
$function$;

REVOKE ALL ON FUNCTION public.take_owner_mails(integer, text) FROM anon, authenticated, service_role;

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_former_owner_id_fkey" FOREIGN KEY (former_owner_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "internal"."owner_mails" ADD CONSTRAINT "owner_mails_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "public"."organization_users" ADD CONSTRAINT "organization_users_inviter_id_fkey" FOREIGN KEY (inviter_id) REFERENCES public.users(id) ON DELETE SET NULL;

ALTER TABLE "public"."store_users" ADD CONSTRAINT "store_users_inviter_id_fkey" FOREIGN KEY (inviter_id) REFERENCES public.users(id) ON DELETE SET NULL;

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
          WHERE ((partner_connections.store_id = store.id) AND (partner_connections.request_expires_at > now()))) AS partner_requests
   FROM (public.stores store
     LEFT JOIN public.store_shopify_credentials credentials ON ((credentials.store_id = store.id)));;

CREATE VIEW "internal"."team_members" WITH (security_invoker=true) AS  SELECT store_users.store_id AS team_id,
    store_users.person_id,
    store_users.email,
    store_users.role,
    store_users.status,
    store_users.invited_by,
    store_users.updated_at,
    store_users.inviter_id,
    store_users.invited_at
   FROM public.store_users
UNION ALL
 SELECT organization_users.organization_id AS team_id,
    organization_users.person_id,
    organization_users.email,
    organization_users.role,
    organization_users.status,
    organization_users.invited_by,
    organization_users.updated_at,
    organization_users.inviter_id,
    organization_users.invited_at
   FROM public.organization_users;;

CREATE OR REPLACE FUNCTION internal.end_membership(p_team internal.teams, p_member internal.team_members, p_action text, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.log_team_change(
    p_team, case p_member.status when 'pending' then 'invitation.revoked' else p_action end, p_actor_kind, p_actor,
    jsonb_build_object('email', p_member.email)
  );
  p_member.role := least(p_member.role, 'admin');
  p_member.status := 'removed';
  perform internal.put_member(p_team, p_member);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.find_member(p_team_id uuid, p_person_id uuid)
 RETURNS internal.team_members
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_member internal.team_members;
begin
  select * into v_member from internal.team_members where team_id = p_team_id and person_id = p_person_id;
  return v_member;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.outranks(p_one internal.team_members, p_other internal.team_members)
 RETURNS boolean
 LANGUAGE sql
 IMMUTABLE
 SET search_path TO ''
RETURN CASE WHEN ('owner'::public.member_role = ANY (ARRAY[(p_one).role, (p_other).role])) THEN ((p_one).role = 'owner'::public.member_role) WHEN ((p_one).status = 'removed'::public.member_status) THEN ((p_one).updated_at >= (p_other).updated_at) WHEN ((p_other).status = 'removed'::public.member_status) THEN ((p_one).updated_at > (p_other).updated_at) ELSE (ROW((p_one).status, (p_one).role) > ROW((p_other).status, (p_other).role)) END;

CREATE OR REPLACE FUNCTION internal.put_member(p_team internal.teams, p_member internal.team_members)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.team_roster(p_team internal.teams)
 RETURNS SETOF internal.team_members
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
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
$function$;

CREATE INDEX invitations_by_person ON internal.invitations USING btree (person_id);

CREATE INDEX owner_mails_by_person ON internal.owner_mails USING btree (former_owner_id);

CREATE INDEX owner_mails_by_store ON internal.owner_mails USING btree (store_id);

CREATE INDEX owner_mails_due ON internal.owner_mails USING btree (send_at);

CREATE INDEX organization_users_by_inviter ON public.organization_users USING btree (inviter_id) WHERE (inviter_id IS NOT NULL);

CREATE INDEX store_users_by_inviter ON public.store_users USING btree (inviter_id) WHERE (inviter_id IS NOT NULL);

REVOKE ALL ON FUNCTION "internal"."activate_partner"(internal.partner_connections, internal.partners, text, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."approve_partner"(internal.partner_pair, internal.caller, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_to_invitee"(internal.invitations, public.member_role) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."end_membership"(internal.teams, internal.team_members, text, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."find_member"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."follow_shop_name"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."has_published"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_invitation_for"(internal.invitations, internal.caller) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."judge_grant"(uuid, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."name_on_team"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."outranks"(internal.team_members, internal.team_members) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."owned_teams"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."put_member"(internal.teams, internal.team_members) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."team_roster"(internal.teams) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."tell_owner"(uuid, text, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."delete_account"(jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."delete_account"(jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."finish_owner_mail"(uuid) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."finish_owner_mail"(uuid) TO "service_role";

REVOKE ALL ON FUNCTION "public"."get_account"(jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."get_account"(jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."list_own_invitations"(jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."list_own_invitations"(jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."open_invitation"(jsonb, boolean, text, uuid) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text, text, text, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text, text, text, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."rename_account"(jsonb, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."rename_account"(jsonb, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_owner_mails"(integer, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_owner_mails"(integer, text) TO "service_role";

RESET check_function_bodies;

insert into internal.retention (table_name) values ('internal.owner_mails');

-- When members were invited, as far as the rows tell. An organization's invitations are in no log.
update public.store_users as member set invited_at = invited.at
from (
  select store_id, details ->> 'email' as email, max(created_at) as at
  from public.store_activity where action = 'invitation.created' group by 1, 2
) as invited
where member.store_id = invited.store_id and member.email = invited.email and member.invited_by is not null;

update public.organization_users as member set invited_at = coalesce(
  (
    select expires_at - interval '7 days' from internal.invitations
    where organization_id = member.organization_id and person_id = member.person_id
  ),
  created_at
)
where invited_by is not null;

-- The updates above leave checks waiting, which would keep a later migration in this transaction from altering the tables.
set constraints all immediate;
