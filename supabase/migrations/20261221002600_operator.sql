-- What the `kustomizer` command does over a direct connection. No API role may call these.
create function internal.confirmed_account(p_email text) returns uuid
language sql stable set search_path = ''
return (
  select id from auth.users
  where lower(email) = p_email and (internal.identify_user(id)).email is not null
  order by created_at
  limit 1
);

create function internal.transfer_store(p_store_id uuid, p_email text) returns void
language plpgsql set search_path = '' as $$
declare
  v_account_id uuid := internal.confirmed_account(p_email);
  v_old public.store_users;
begin
  perform from public.stores where id = p_store_id for no key update;
  v_old := internal.owner_of(p_store_id);
  if coalesce(v_old.user_id = v_account_id, v_old.email = p_email) then return; end if;

  perform internal.set_owner(p_store_id, p_email, v_account_id);
  perform internal.log_activity(
    p_store_id, 'store.transferred', 'operator', null, jsonb_build_object('from', v_old.email, 'to', p_email)
  );
end;
$$;

create function internal.set_store_domain(p_store_id uuid, p_spellings text[]) returns void
language plpgsql set search_path = '' as $$
declare
  v_domain text := p_spellings[1];
  v_store public.stores;
  v_shop_domains text[] := array(
    select domain from public.store_domains where store_id = p_store_id and domain like '%.myshopify.com'
  );
begin
  select * into strict v_store from public.stores where id = p_store_id for update;
  if v_store.domain = v_domain then return; end if;

  if internal.legacy_shops_named(p_spellings) = '{}' or internal.legacy_shops_named(p_spellings) && v_shop_domains then
    perform internal.add_domains(p_store_id, v_shop_domains, array[v_domain]);
  end if;
  if not exists (select from public.store_domains where store_id = p_store_id and domain = v_domain) then
    perform internal.refuse(
      'SHOP_ALREADY_CONNECTED', jsonb_build_object('message', v_domain || ' is the name of another shop.')
    );
  end if;
  update public.stores set domain = v_domain where id = p_store_id;
  perform internal.log_activity(
    p_store_id, 'store.domain_changed', 'operator', null, jsonb_build_object('from', v_store.domain, 'to', v_domain)
  );
end;
$$;

-- `p_changes` may hold `tier` and `expires_at`. What it leaves out stays as it is.
create function internal.set_license(p_email text, p_changes jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_user_id uuid := internal.licensed_user(p_email, internal.confirmed_account(p_email));
  v_before jsonb := internal.license_of(v_user_id);
  v_after jsonb;
begin
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes))
  where user_id = v_user_id;
  v_after := internal.license_of(v_user_id);

  perform internal.log_activity(id, 'license.changed', 'operator', null, v_after)
  from public.stores where owner_id = v_user_id and v_after <> v_before;
  return jsonb_build_object(
    'email', p_email,
    'license', v_after,
    'stores', array(select domain from public.stores where owner_id = v_user_id order by domain)
  );
end;
$$;

revoke all on all functions in schema internal from public;
