-- Shopify decides who controls a shop, and a store's ownership follows. The caller holds the store's lock.

-- Whether anybody would keep a way into the store, if someone else took it.
create function internal.has_team(p_store public.stores) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return p_store.organization_id is not null
    or exists (select from public.store_users where store_id = p_store.id and status <> 'removed')
    or exists (select from internal.partner_connections where store_id = p_store.id and status = 'active');
end;
$$;

-- Records that the store is in the right hands while the shop has this owner address. That ends a hold.
create function internal.settle_ownership(p_store_id uuid, p_shop_email text default null) returns void
language plpgsql set search_path = '' as $$
begin
  update public.stores set settled_address = coalesce(internal.address_of(coalesce(p_shop_email, shop_email)), settled_address)
  where id = p_store_id;
  update public.store_shopify_credentials set is_held = false where store_id = p_store_id and is_held;
  delete from internal.store_claims
  where store_id = p_store_id and exists (select from public.stores where id = p_store_id and owner_id is not null);
end;
$$;

-- Whether the shop's owner address is the one that we remember, or our owner's. An unknown address is neither.
create function internal.is_in_known_hands(p_store public.stores) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return (
    p_store.settled_address is null or internal.address_of(p_store.shop_email) = p_store.settled_address
    or internal.person_at(p_store.shop_email) = p_store.owner_id
  ) is true;
end;
$$;

-- Holds a new grant that might otherwise serve the seller's team.
create function internal.judge_grant(p_store_id uuid, p_was_held boolean) returns void
language plpgsql set search_path = '' as $$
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
$$;

-- A legacy token that must be migrated is saved before Shopify will say whose shop it is.
create function internal.judge_late_address() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  if internal.is_held(new.id) and internal.is_in_known_hands(new) then
    perform internal.settle_ownership(new.id);
    perform internal.log_activity(new.id, 'store.confirmed', 'shopify');
  end if;
  return null;
end;
$$;
create trigger judge_late_address after update of shop_email on public.stores for each row
  when (old.shop_email is null and new.shop_email is not null) execute function internal.judge_late_address();

create function internal.is_held(p_store_id uuid) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return exists (select from public.store_shopify_credentials where store_id = p_store_id and is_held);
end;
$$;

-- Ends every way in but the owner's.
create function internal.remove_team(p_store_id uuid, p_actor_kind public.actor_kind, p_actor text) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.end_membership(team, member, 'member.removed', p_actor_kind, p_actor)
  from internal.teams as team join internal.team_members as member on member.team_id = team.id
  where team.id = p_store_id and member.status <> 'removed' and member.role <> 'owner';
  perform internal.revoke_key(store_id, id, p_actor_kind, p_actor) from internal.store_api_keys where store_id = p_store_id;
  perform internal.end_all_partners(p_store_id, p_actor_kind, p_actor);
  perform internal.forgo_legacy_names(p_store_id);
  perform internal.drop_domain(store_id, domain, 'domain.removed', p_actor_kind, p_actor)
  from public.store_domains where store_id = p_store_id and not is_proven;
  perform internal.take_out_store(p_store_id, p_actor_kind, p_actor);
end;
$$;

-- What is at stake if a person takes the store, for the page that asks them. `p_heir_id` is null for someone new to us.
create function internal.describe_take_over(p_store_id uuid, p_heir_id uuid, p_heir_email text) returns jsonb
language plpgsql stable set search_path = '' as $$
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
$$;

-- Gives the store to a caller who has shown that they control the shop. `p_shown` is what they were shown.
create function internal.take_store(
  p_store_id uuid, p_caller internal.caller, p_proof text, p_keep_team boolean, p_shown jsonb default '{}'
) returns jsonb
language plpgsql set search_path = '' as $$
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
$$;

-- Takes the store without a question if that displaces nobody, and says whether it did.
create function internal.take_free_store(p_store_id uuid, p_caller internal.caller, p_proof text) returns boolean
language plpgsql set search_path = '' as $$
declare
  v_store public.stores;
begin
  select * into v_store from public.stores where id = p_store_id and owner_id is null for no key update;
  if not found or internal.has_team(v_store) or internal.has_legacy_owner(v_store) then return false; end if;
  p_caller.person_id := coalesce(p_caller.person_id, internal.person_for(p_caller.email));
  perform internal.take_store(p_store_id, p_caller, p_proof, null);
  return true;
end;
$$;

-- For the operator. It ends a hold, even if the owner stays the same.
create function internal.transfer_store(p_store_id uuid, p_email text, p_remove_team boolean default false) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.lock_team(p_store_id);
  perform internal.transfer_team(team, internal.person_for(p_email), 'operator', null)
  from internal.teams as team where id = p_store_id;
  if p_remove_team then
    perform internal.remove_team(p_store_id, 'operator', null);
  end if;
  perform internal.settle_ownership(p_store_id);
end;
$$;
