-- Hands legacy rows over as they were typed. TypeScript reads them, since it knows punycode and what an address is.
create function internal.legacy_rows(p_shop_domain text, p_ids bigint[]) returns jsonb
language plpgsql stable set search_path = '' as $$
declare
  v_store_id uuid := internal.find_shop(null, array[p_shop_domain]);
begin
  return jsonb_build_object(
    'shopify_domain', p_shop_domain,
    'store_id', v_store_id,
    'connected', exists (
      select from public.store_shopify_credentials where store_id = v_store_id and not needs_reconnect
    ),
    'shops', array(
      select jsonb_build_object(
        'id', id::text, 'name', name, 'owner_email', owner_email,
        'allowed_domains', internal.legacy_aliases(allowed_domains)
      )
      from public.shops where id = any (p_ids) order by id
    ),
    -- Both newest first.
    'users', array(
      select jsonb_build_object(
        'email', email, 'invited_by', invited_by::text, 'role', role, 'status', status,
        'changed_at', coalesce(updated_at, created_at)
      )
      from public.shop_users where shop_id = any (p_ids) order by coalesce(updated_at, created_at) desc nulls last
    ),
    'tokens', array(
      select jsonb_build_object(
        'ciphertext', access_token_ciphertext, 'iv', access_token_iv, 'changed_at', coalesce(updated_at, created_at)
      )
      from public.shop_credentials
      where (shop_id = any (p_ids) or internal.clean_shop_domain(shopify_domain) = p_shop_domain)
        and access_token_ciphertext is not null and access_token_iv is not null
      order by coalesce(updated_at, created_at) desc nulls last
    )
  );
end;
$$;

-- The rows of one shop, which may have been entered several times.
create function internal.legacy_row_ids(p_shop_domain text) returns bigint[]
language plpgsql stable set search_path = '' as $$
begin
  return array(
    select id from public.shops as shop
    where id = any (internal.legacy_shop_ids(array[p_shop_domain])) and internal.legacy_shop_domain(shop) = p_shop_domain
    order by id
  );
end;
$$;

-- The shops that these rows belong to, each once and whole. A row with no Shopify domain stands alone.
create function internal.legacy_shops(p_ids bigint[]) returns jsonb
language plpgsql stable set search_path = '' set enable_seqscan = off as $$
begin
  return to_jsonb(array(
    select internal.legacy_rows(name, case when name is null then array[min(id)] else internal.legacy_row_ids(name) end)
    from (select id, internal.legacy_shop_domain(shop) as name from public.shops as shop where id = any (p_ids)) as named
    where not exists (select from internal.deleted_legacy_shops where shopify_domain = name) or internal.proven_store(name) is not null
    group by name, case when name is null then id end
    order by min(id)
  ));
end;
$$;

create function internal.has_legacy_owner(p_store public.stores) returns boolean
language plpgsql stable set search_path = '' as $$
declare
  v_ids bigint[] := internal.legacy_row_ids(p_store.shopify_domain);
begin
  return p_store.first_owned_at is null and (
    exists (select from public.shops where id = any (v_ids) and internal.clean_email(owner_email) is not null)
    or exists (
      select from public.shop_users where shop_id = any (v_ids) and internal.clean_email(email) is not null
        and (internal.clean_text(role::text), internal.clean_text(status::text)) = ('owner', 'active')
    )
  );
end;
$$;

-- Gives the caller the stores that never had an owner and whose Shopify email is theirs, and lists the legacy shops
-- that name them as an owner.
create function public.begin_legacy_sync(p_caller jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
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
$$;

-- Pages through every legacy shop for `kustomizer legacy import`. A shop is listed at its oldest row.
create function public.list_legacy_shops(p_limit integer, p_after text default null) returns jsonb
language plpgsql stable security definer set search_path = '' as $$
declare
  v_ids bigint[] := array(
    select id from public.shops where id > coalesce(p_after::bigint, -9223372036854775807) order by id limit p_limit
  );
begin
  return jsonb_build_object(
    'shops', internal.legacy_shops(array(
      select id from public.shops as shop
      where id = any (v_ids) and id = coalesce((internal.legacy_row_ids(internal.legacy_shop_domain(shop)))[1], id)
    )),
    'next_after', v_ids[p_limit]::text
  );
end;
$$;
