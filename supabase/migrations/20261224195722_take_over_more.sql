SET check_function_bodies = off;

DROP FUNCTION "internal"."describe_take_over"(uuid, uuid);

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

REVOKE ALL ON FUNCTION "internal"."describe_take_over"(uuid, uuid, text) FROM PUBLIC;

RESET check_function_bodies;
