-- One row for each webhook taken. Nothing about a customer is kept.
create table internal.webhook_receipts (
  delivery_key text primary key,
  topic text not null,
  shopify_shop_id bigint,
  shopify_domain text,
  -- Shopify's id for a customer's data request, which an operator needs in order to answer it.
  data_request_id text,
  triggered_at timestamptz not null,
  received_at timestamptz not null default now(),
  expires_at timestamptz not null default now() + interval '90 days'
);
create index webhook_receipts_by_shop_id on internal.webhook_receipts (shopify_shop_id);
create index webhook_receipts_by_shop_domain on internal.webhook_receipts (shopify_domain);
alter table internal.webhook_receipts enable row level security;
insert into internal.retention (table_name) values ('internal.webhook_receipts');

-- Null for a webhook that was taken before. The time is an unsigned header, so it is never believed beyond now.
create function internal.receive_webhook(p_event jsonb) returns internal.webhook_receipts
language plpgsql set search_path = '' as $$
declare
  v_receipt internal.webhook_receipts := jsonb_populate_record(null::internal.webhook_receipts, p_event);
begin
  insert into internal.webhook_receipts
    (delivery_key, topic, shopify_shop_id, shopify_domain, data_request_id, triggered_at)
  values (
    v_receipt.delivery_key, v_receipt.topic, v_receipt.shopify_shop_id, v_receipt.shopify_domain,
    v_receipt.data_request_id, least(v_receipt.triggered_at, now())
  )
  on conflict do nothing
  returning * into v_receipt;
  return v_receipt;
end;
$$;

-- Known even for a shop that had no store yet, whose install or import may still be under way.
create function internal.last_uninstall(p_shop_id bigint, p_shop_domains text[]) returns timestamptz
language plpgsql stable set search_path = '' as $$
begin
  return (
    select max(triggered_at) from internal.webhook_receipts
    where topic = 'app/uninstalled' and (shopify_shop_id = p_shop_id or shopify_domain = any (p_shop_domains))
  );
end;
$$;

-- Each `apply_` function says whether the event was still current.
create function internal.apply_uninstall(p_store public.stores, p_at timestamptz) returns boolean
language plpgsql set search_path = '' as $$
begin
  update public.stores set
    last_uninstall_at = greatest(last_uninstall_at, p_at),
    uninstalled_at = greatest(uninstalled_at, case when p_at < installed_at then null else p_at end)
  where id = p_store.id;
  if p_at < p_store.installed_at then return false; end if;

  perform internal.disconnect(p_store.id, p_at);
  if p_store.uninstalled_at is null then
    perform internal.log_activity(p_store.id, 'store.uninstalled', 'shopify');
  end if;
  return true;
end;
$$;

create function internal.apply_scopes(p_store public.stores, p_at timestamptz, p_scopes text[]) returns boolean
language plpgsql set search_path = '' as $$
begin
  update public.store_shopify_credentials set scopes = p_scopes, scopes_known_at = p_at
  where store_id = p_store.id and scopes_known_at <= p_at and token_kind <> 'custom_app';
  if not found then return false; end if;
  perform internal.log_activity(
    p_store.id, 'store.scopes_changed', 'shopify', null, jsonb_build_object('scopes', p_scopes)
  );
  return true;
end;
$$;

-- Erases who a shop's owner and staff were. A member goes too if we know them only from Shopify, and only here.
create function internal.redact_people(p_store public.stores) returns void
language plpgsql set search_path = '' as $$
declare
  v_staff_emails text[] := array(
    select email from internal.matched_staff where store_id = p_store.id
    union
    select actor from public.store_activity where store_id = p_store.id and actor_kind = 'staff'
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
$$;

-- Credentials that Shopify has not refused mean a reinstall. If the shop could not be asked about them
-- (`p_unreachable_version`), they count only if they were installed within the 48 hours since the uninstall.
-- A working legacy token that was written since the uninstall (`p_legacy_token_at`) means a reinstall through the old app.
create function internal.apply_redaction(
  p_store public.stores, p_receipt internal.webhook_receipts, p_unreachable_version uuid, p_legacy_token_at timestamptz
) returns boolean
language plpgsql set search_path = '' as $$
declare
  v_shop_domains text[] := p_receipt.shopify_domain || array(
    select domain from public.store_domains where store_id = p_store.id and domain like '%.myshopify.com'
  );
begin
  if p_receipt.triggered_at < p_store.installed_at or exists (
    select from public.store_shopify_credentials
    where store_id = p_store.id and not needs_reconnect and (
      version is distinct from p_unreachable_version
      or p_store.installed_at > p_receipt.triggered_at - interval '48 hours'
    )
  ) or p_legacy_token_at > coalesce(internal.last_uninstall(p_receipt.shopify_shop_id, v_shop_domains), '-infinity') then
    return false;
  end if;

  delete from public.shop_credentials
  where internal.clean_shop_domain(shopify_domain) = any (v_shop_domains)
    or shop_id = any (array(
      select id from public.shops where internal.clean_shop_domain(shops.shopify_domain) = any (v_shop_domains)
    ));
  -- Staff can be known for a shop that never got a store, which no trigger would reach.
  delete from internal.shopify_staff where shopify_domain = any (v_shop_domains);
  if p_store.id is not null then
    -- The uninstall's own webhook may never have come.
    perform internal.apply_uninstall(p_store, coalesce(p_store.uninstalled_at, p_receipt.triggered_at));
    perform internal.redact_people(p_store);
    perform internal.log_activity(p_store.id, 'store.redacted', 'shopify');
  end if;
  return true;
end;
$$;

-- The receipt and the effect commit together, so a webhook that fails halfway is taken afresh on Shopify's retry.
create function public.apply_webhook(
  p_event jsonb, p_scopes text[] default null, p_unreachable_version uuid default null,
  p_legacy_token_at timestamptz default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_store public.stores := internal.lock_shop(
    (p_event ->> 'shopify_shop_id')::bigint, array[p_event ->> 'shopify_domain']
  );
  v_was_connected boolean := internal.credentials_of(v_store.id) is not null;
  v_receipt internal.webhook_receipts := internal.receive_webhook(p_event);
  v_applied boolean := true;
begin
  if v_receipt.topic = 'shop/redact' then
    v_applied := internal.apply_redaction(v_store, v_receipt, p_unreachable_version, p_legacy_token_at);
  elsif v_store.id is null or v_receipt.topic is null then
    null;
  elsif v_receipt.topic = 'app/uninstalled' then
    v_applied := internal.apply_uninstall(v_store, v_receipt.triggered_at);
  elsif v_receipt.topic = 'app/scopes_update' then
    v_applied := internal.apply_scopes(v_store, v_receipt.triggered_at, p_scopes);
  else
    -- We hold no customer data, so there is nothing to hand over or erase.
    perform internal.log_activity(
      v_store.id, 'privacy.request_received', 'shopify', null, jsonb_build_object('topic', v_receipt.topic)
    );
  end if;

  return jsonb_build_object(
    'outcome', case
      when v_receipt.topic is null then 'duplicate'
      when v_store.id is null then 'unknown_shop'
      when v_applied then 'applied'
      else 'outdated'
    end,
    'domain', v_store.domain,
    'shopify_domain', coalesce(v_store.shopify_domain, p_event ->> 'shopify_domain'),
    'revoked', v_was_connected and internal.credentials_of(v_store.id) is null
  );
end;
$$;

create function public.get_shop_credentials(p_shop_domains text[], p_shop_id text default null) returns jsonb
language sql stable security definer set search_path = ''
return internal.credentials_of(internal.find_shop(p_shop_id::bigint, p_shop_domains));
