-- Connecting a store. OAuth, the embedded app, a pasted token and a legacy import all end in `save_store`.
create type internal.store_input as (
  -- The id that the tokens were sealed for.
  id uuid,
  source text,
  shopify_shop_id bigint,
  -- The permanent myshopify name first.
  shop_domains text[],
  shop_email text,
  name text,
  -- Wishes for the canonical domain, best first.
  domains text[],
  -- From the legacy tables, as `members` is.
  aliases text[],
  -- The legacy owner, or else `named_email`.
  owner_email text,
  owner_user_id uuid,
  -- Whether to stop, and write nothing, if someone else owns the store.
  owner_required boolean,
  members jsonb,
  claim_hash text,
  actor_kind public.actor_kind,
  actor text,
  -- The owner as finalize names them.
  named_email text,
  primary_domain text,
  -- In place of `owner_user_id`, for someone who may have no account.
  owner_person_id uuid,
  shop_name text
);

create type internal.grant_input as (
  hash text,
  sealed_tokens text,
  token_kind public.token_kind,
  client_id text,
  scopes text[],
  -- Taken before Shopify was asked, so the token is known to have worked at some time after it.
  issued_at timestamptz,
  access_expires_at timestamptz,
  refresh_expires_at timestamptz,
  legacy_changed_at timestamptz
);

create function public.find_store(p_shop_id text, p_shop_domains text[]) returns jsonb
language plpgsql stable security definer set search_path = '' as $$
declare
  v_ids bigint[] := array(select unnest(internal.legacy_row_ids(name)) from unnest(p_shop_domains) as name);
begin
  return jsonb_build_object(
    'store_id', internal.find_shop(p_shop_id::bigint, p_shop_domains),
    'legacy', case when v_ids <> '{}' then internal.legacy_rows(p_shop_domains[1], v_ids) end
  );
end;
$$;

create function internal.create_store(p_input internal.store_input) returns void
language plpgsql set search_path = '' as $$
declare
  v_shop text := p_input.shop_domains[1];
begin
  insert into public.stores (id, domain, shopify_domain, name)
  values (p_input.id, v_shop, v_shop, coalesce(p_input.name, v_shop));
  perform internal.log_activity(
    p_input.id, 'store.created', p_input.actor_kind, p_input.actor, jsonb_build_object('source', p_input.source)
  );
end;
$$;

create function internal.save_domains(p_input internal.store_input, p_asked_at timestamptz, p_is_new boolean) returns void
language plpgsql set search_path = '' as $$
declare
  v_wish text;
begin
  perform internal.lock_domains(p_input.shop_domains || p_input.primary_domain || p_input.domains || p_input.aliases);
  perform internal.prove_domains(p_input.id, p_input.shop_domains, p_input.primary_domain, p_asked_at);
  perform internal.apply_legacy_names(p_input.id, p_input.aliases);
  perform internal.add_typed_domains(p_input.id, array(select unnest(p_input.domains) except select unnest(p_input.aliases)));

  if p_input.shopify_shop_id is not null then
    update public.stores set
      shopify_shop_id = p_input.shopify_shop_id,
      shopify_domain = case internal.proven_store(p_input.shop_domains[1]) when id then p_input.shop_domains[1] else shopify_domain end
    where id = p_input.id;
  end if;
  select domain into v_wish from public.store_domains
  where p_is_new and store_id = p_input.id and domain = any (p_input.domains) and internal.can_be_canonical(store_id, array[domain])
  order by array_position(p_input.domains, domain)
  limit 1;
  if found then
    update public.stores set domain = v_wish, name = coalesce(p_input.name, v_wish) where id = p_input.id;
  end if;
end;
$$;

-- A legacy owner gets a store that never had one, and the owner whom finalize names gets one that has nobody.
-- The legacy team joins only if the store is its owner's.
create function internal.save_team(p_store public.stores, p_input internal.store_input, p_is_theirs boolean) returns void
language plpgsql set search_path = '' as $$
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
$$;

-- Answers `saved`, `kept` (the store has these tokens, or newer ones) or `outdated` (it was disconnected since).
create function internal.save_grant(p_store public.stores, p_input internal.store_input, p_grant internal.grant_input)
returns text
language plpgsql set search_path = '' as $$
declare
  v_current public.store_shopify_credentials;
  v_gone_at timestamptz := greatest(
    p_store.disconnected_at, internal.last_uninstall(p_store.shopify_shop_id, p_input.shop_domains)
  );
  v_known_good_at timestamptz := case
    when p_input.source = 'legacy' then least(coalesce(p_grant.legacy_changed_at, '-infinity'), p_grant.issued_at)
    else p_grant.issued_at
  end;
begin
  select * into v_current from public.store_shopify_credentials where store_id = p_store.id for update;
  if found and not v_current.needs_reconnect then
    if p_input.source = 'legacy' or p_grant.issued_at < p_store.installed_at then
      update public.store_shopify_credentials set rival_tokens = p_grant.sealed_tokens
      where store_id = p_store.id and token_kind = 'expiring' and p_grant.token_kind = 'expiring'
        and p_grant.hash <> all (grant_hashes);
      return 'kept';
    elsif p_grant.hash = v_current.grant_hashes[1] and (v_current.token_kind <> 'expiring' or p_input.source <> 'custom_app')
      or p_grant.hash = any (v_current.grant_hashes) and p_input.source <> 'custom_app'
    then
      -- A repeat or a replay, though an owner may paste an earlier token on purpose. Sealing the present token afresh
      -- mends a row whose key has been lost.
      update public.store_shopify_credentials set
        sealed_tokens = p_grant.sealed_tokens, scopes = p_grant.scopes, last_validated_at = now(),
        token_kind = case when p_input.source = 'custom_app' then 'custom_app' else token_kind end
      where store_id = p_store.id and token_kind <> 'expiring' and grant_hashes[1] = p_grant.hash
        and (key_id <> split_part(p_grant.sealed_tokens, '.', 2) or p_input.source = 'custom_app');
      return 'kept';
    end if;
  end if;
  if v_known_good_at <= v_gone_at then return 'outdated'; end if;

  -- A new row, so that no lease, failure or version outlives the tokens that it was about.
  delete from public.store_shopify_credentials where store_id = p_store.id;
  insert into public.store_shopify_credentials (
    store_id, shopify_domain, sealed_tokens, token_kind, client_id, grant_hashes, scopes, scopes_known_at,
    issued_at, access_expires_at, refresh_expires_at, rival_tokens
  ) values (
    p_store.id, p_store.shopify_domain, p_grant.sealed_tokens, p_grant.token_kind, p_grant.client_id,
    p_grant.hash || coalesce(v_current.grant_hashes[:4], '{}'), p_grant.scopes, p_grant.issued_at,
    p_grant.issued_at, p_grant.access_expires_at, p_grant.refresh_expires_at,
    case when v_current.token_kind = 'expiring' and p_grant.token_kind = 'expiring' and not v_current.needs_reconnect
      then v_current.sealed_tokens end
  );
  update public.stores set
    installed_at = p_grant.issued_at, shop_email = p_input.shop_email,
    disconnected_at = null, uninstalled_at = null, redacted_at = null
  where id = p_store.id;
  perform internal.log_activity(
    p_store.id, 'store.connected', p_input.actor_kind, p_input.actor, jsonb_build_object('source', p_input.source)
  );
  return 'saved';
end;
$$;

create function public.save_store(p_store jsonb, p_grant jsonb default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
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
$$;
