SET check_function_bodies = off;

DROP FUNCTION "internal"."add_version"(jsonb);

DROP FUNCTION "public"."create_api_key"(jsonb, text[], jsonb);

DROP FUNCTION "public"."create_organization"(jsonb, text, text);

DROP FUNCTION "public"."finish_install"(jsonb, uuid, jsonb);

DROP FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text);

DROP FUNCTION "public"."record_metaobject_save"(uuid, jsonb, jsonb, text);

DROP FUNCTION "public"."release_entry"(jsonb, boolean, integer);

CREATE TABLE "internal"."idempotency_keys" ("key_hash" text NOT NULL, "digest" text NOT NULL, "outcome" jsonb, "expires_at" timestamp with time zone NOT NULL DEFAULT (now() + '1 day'::interval), CONSTRAINT "idempotency_keys_pkey" PRIMARY KEY (key_hash));

ALTER TABLE "internal"."idempotency_keys" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."invitations" ADD COLUMN "mailed_hash" text;

ALTER TABLE "internal"."invitations" ADD COLUMN "mailing_until" timestamp with time zone;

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

CREATE OR REPLACE FUNCTION internal.idempotency_hash(p_caller internal.caller, p_idempotency jsonb)
 RETURNS text
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN encode(sha256(convert_to((((p_caller).rate_key || '
'::text) || (p_idempotency ->> 'key'::text)), 'UTF8'::name)), 'hex'::text);

CREATE OR REPLACE FUNCTION internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := coalesce(
    internal.idempotency_hash(p_caller, p_entry -> 'idempotency'),
    encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex')
  );
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select (interrupted_request = request) is true into v_was_interrupted from internal.entry_leases
  where store_id = p_store_id and entry_key = v_lease.entry_key;
  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    'answer', null
  ) || case
    when p_entry ? 'idempotency' then internal.recall_change(v_lease, p_caller, p_entry -> 'idempotency', v_latest.id)
    when p_entry ? 'base' then jsonb_build_object('answer', internal.answer_to_same_values(v_lease, p_entry ->> 'base'))
    else '{}'
  end;
end;
$function$;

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

CREATE OR REPLACE FUNCTION public.invite_member(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text, p_idempotency jsonb DEFAULT NULL::jsonb)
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

REVOKE ALL ON FUNCTION public.invite_member(jsonb, jsonb, text, public.member_role, text, jsonb) FROM anon, authenticated, service_role;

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
  where p_token_hash in (token_hash, mailed_hash) or id = p_id and internal.is_invitation_for(invitation, v_caller);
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

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_mailed_hash_key" UNIQUE (mailed_hash);

CREATE INDEX idempotency_keys_by_expiry ON internal.idempotency_keys USING btree (expires_at);

REVOKE ALL ON FUNCTION "internal"."add_invitation"(internal.teams, internal.caller, uuid, public.member_role, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."add_version"(jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."answer_to_same_values"(internal.entry_leases, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."begin_invitation_mail"(internal.invitations, public.users, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."idempotency_hash"(internal.caller, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."recall"(internal.caller, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."recall_change"(internal.entry_leases, internal.caller, jsonb, bigint) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember"(text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."replace_unseen_secret"(uuid, uuid, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."create_api_key"(jsonb, text[], jsonb, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."create_api_key"(jsonb, text[], jsonb, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."create_organization"(jsonb, text, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."create_organization"(jsonb, text, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."finish_invitation_mail"(text, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."finish_invitation_mail"(text, boolean) TO "service_role";

REVOKE ALL ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."invite_member"(jsonb, jsonb, text, public.member_role, text, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."release_entry"(jsonb, boolean, integer, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."release_entry"(jsonb, boolean, integer, boolean) TO "service_role";

RESET check_function_bodies;

-- BY HAND
insert into internal.retention (table_name) values ('internal.idempotency_keys');
-- END BY HAND
