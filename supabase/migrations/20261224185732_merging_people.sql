SET check_function_bodies = off;

DROP FUNCTION "internal"."outranks"(internal.team_members, internal.team_members);

DROP FUNCTION "internal"."take_store"(uuid, internal.caller, text, boolean);

DROP FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean);

DROP FUNCTION "public"."take_over_store"(jsonb, boolean);

CREATE TABLE "internal"."former_addresses" ("address_hash" bytea NOT NULL, "address" text, "person_id" uuid, CONSTRAINT "former_addresses_pkey" PRIMARY KEY (address_hash));

ALTER TABLE "internal"."former_addresses" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."invitations" ADD COLUMN "raised_role" public.member_role;

ALTER TABLE "public"."organization_users" ADD COLUMN "removed_at" timestamp with time zone;

ALTER TABLE "public"."store_users" ADD COLUMN "removed_at" timestamp with time zone;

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
    insert into public.store_users (store_id, person_id, role, status, invited_by, removed_at)
    values (p_store_id, v_row.person_id, v_row.role, v_row.status, v_row.invited_by, case v_row.status when 'removed' then now() end)
    on conflict do nothing;
  end loop;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_take_over(p_store_id uuid, p_heir_id uuid)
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
  return v_offer || jsonb_build_object('digest', md5(concat(v_offer, p_store_id, v_store.owner_id, v_store.organization_id)));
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
    order by expires_at desc nulls first, tier desc, set_at desc nulls last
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
    select internal.describe_take_over(id, v_heir_id) from public.stores
    where id = p_caller.store_id and p_staff.account_owner and p_staff.email is not null
      and (internal.is_held(id) or (owner_id = v_heir_id and owner_id = p_caller.person_id) is not true)
  );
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
  if v_is_new_owner and p_keep_team is null and internal.has_team(v_store) then
    perform internal.refuse(
      'OWNERSHIP_UNCONFIRMED', '{"message": "This store has a team already. Say with keep_team whether it stays."}'
    );
  elsif not internal.describe_take_over(p_store_id, p_caller.person_id) @> p_shown then
    perform internal.refuse(
      'CHANGED_SINCE_SHOWN', '{"message": "This store has changed since it was shown, so nothing was done. Read what would happen now."}'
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
  select jsonb_build_object('take_over', offer) into v_offer from internal.describe_take_over(v_store.id, v_caller.person_id) as offer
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
  v_needs_token := internal.describe_take_over(v_store.id, v_caller.person_id) -> 'replaces_token';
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

ALTER TABLE "internal"."former_addresses" ADD CONSTRAINT "former_addresses_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE SET NULL;

CREATE INDEX former_addresses_by_person ON internal.former_addresses USING btree (person_id);

CREATE TRIGGER end_raising_invitation AFTER UPDATE OF role ON public.organization_users FOR EACH ROW WHEN (((old.status = 'active'::public.member_status) AND (old.role <> new.role))) EXECUTE FUNCTION internal.end_invitation('organization_id');

CREATE TRIGGER end_raising_invitation AFTER UPDATE OF role ON public.store_users FOR EACH ROW WHEN (((old.status = 'active'::public.member_status) AND (old.role <> new.role))) EXECUTE FUNCTION internal.end_invitation('store_id');

CREATE TRIGGER remember_changed_address AFTER UPDATE OF address ON public.users FOR EACH ROW WHEN (((old.auth_user_id IS NOT NULL) AND (old.address IS DISTINCT FROM new.address))) EXECUTE FUNCTION internal.remember_address();

CREATE TRIGGER remember_deleted_address BEFORE DELETE ON public.users FOR EACH ROW WHEN ((old.auth_user_id IS NOT NULL)) EXECUTE FUNCTION internal.remember_address();

REVOKE ALL ON FUNCTION "internal"."address_hash"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."address_hint"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."best_invitation"(uuid, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_take_over"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."invited_member"(internal.invitations) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_former_address"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."last_removal"(uuid, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_addresses"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_person_at"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_person_for"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."merge_places"(internal.teams, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."offer_take_over"(internal.caller, internal.shopify_staff) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember_address"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."set_removed_at"(internal.teams, uuid, timestamp with time zone) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."take_store"(uuid, internal.caller, text, boolean, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean, jsonb) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_over_store"(jsonb, boolean, jsonb) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_over_store"(jsonb, boolean, jsonb) TO "service_role";

RESET check_function_bodies;

-- BY HAND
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
-- END BY HAND
