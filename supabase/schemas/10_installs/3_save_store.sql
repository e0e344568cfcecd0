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
  aliases text[],
  owner_email text,
  owner_user_id uuid,
  -- Whether to stop, and write nothing, if someone else owns the store.
  owner_required boolean,
  members jsonb,
  claim_hash text,
  actor_kind public.actor_kind,
  actor text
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

create function internal.create_store(p_input internal.store_input) returns public.stores
language plpgsql set search_path = '' as $$
declare
  v_wishes text[] := p_input.domains || p_input.shop_domains;
  v_domain text;
  v_store public.stores;
begin
  perform internal.add_domains(p_input.id, p_input.shop_domains, p_input.domains || p_input.aliases);
  select domain into v_domain from public.store_domains
  where store_id = p_input.id and domain = any (v_wishes)
  order by array_position(v_wishes, domain)
  limit 1;

  insert into public.stores (id, domain, shopify_domain, name)
  values (p_input.id, v_domain, p_input.shop_domains[1], coalesce(p_input.name, v_domain))
  returning * into v_store;
  perform internal.log_activity(
    v_store.id, 'store.created', p_input.actor_kind, p_input.actor, jsonb_build_object('source', p_input.source)
  );
  return v_store;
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
    installed_at = p_grant.issued_at, shop_email = coalesce(p_input.shop_email, shop_email),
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
  v_owner public.store_users := internal.owner_of(v_store.id);
  v_is_their_store boolean := v_owner.email is null
    or coalesce(v_owner.user_id = v_input.owner_user_id, v_owner.email = v_input.owner_email, false);
  v_grant_outcome text;
begin
  if v_store.id <> v_input.id and v_input.source <> 'custom_app' then
    return jsonb_build_object('other_store_id', v_store.id);
  elsif v_store.id <> v_input.id or v_store.shopify_shop_id <> v_input.shopify_shop_id
    or (v_input.owner_required and not v_is_their_store)
  then
    perform internal.refuse('SHOP_ALREADY_CONNECTED');
  end if;

  if v_store.id is not null then
    perform internal.add_domains(v_store.id, v_input.shop_domains, v_input.domains || v_input.aliases);
  elsif v_input.source = 'custom_app' then
    perform internal.refuse('INVALID_SHOPIFY_CREDENTIALS', '{"message": "This token is for a different shop."}');
  else
    v_store := internal.create_store(v_input);
  end if;

  if v_input.shopify_shop_id is not null then
    update public.stores set
      shopify_shop_id = v_input.shopify_shop_id,
      shopify_domain = coalesce(
        (select domain from public.store_domains where store_id = v_store.id and domain = v_input.shop_domains[1]),
        shopify_domain
      )
    where id = v_store.id
    returning * into v_store;
  end if;

  if v_owner.email is null and v_input.owner_email is not null then
    perform internal.set_owner(v_store.id, v_input.owner_email, v_input.owner_user_id);
    v_owner := internal.owner_of(v_store.id);
  end if;
  -- A legacy team joins only its own owner's store, and never overrules a row that is already here.
  if v_is_their_store then
    insert into public.store_users (store_id, email, role, status, invited_by)
    select v_store.id, email, role, status, invited_by
    from jsonb_populate_recordset(null::public.store_users, coalesce(v_input.members, '[]'))
    on conflict do nothing;
  end if;

  if p_grant is not null then
    v_grant_outcome := internal.save_grant(v_store, v_input, jsonb_populate_record(null::internal.grant_input, p_grant));
  end if;
  if v_grant_outcome = 'outdated' and v_input.source <> 'legacy' then
    perform internal.refuse(
      'INVALID_SHOPIFY_CREDENTIALS', '{"message": "The shop was disconnected while it was being connected. Try again."}'
    );
  end if;
  if v_owner.email is null and v_input.claim_hash is not null then
    insert into internal.store_claims (token_hash, store_id) values (v_input.claim_hash, v_store.id)
    on conflict do nothing;
  end if;

  return jsonb_build_object(
    'store_id', v_store.id,
    'domain', v_store.domain,
    'shopify_domain', v_store.shopify_domain,
    'owner_email', v_owner.email,
    'grant', v_grant_outcome,
    'credentials', internal.credentials_of(v_store.id),
    'last_validated_at', (select last_validated_at from public.store_shopify_credentials where store_id = v_store.id)
  );
end;
$$;
