-- For `legacy import --from`, which copies the old app's rows from its own project. Copies have ids below zero, so that
-- each run can replace the last one's and touch no other row.

-- Takes each table's rows, with its columns by name.
create function internal.replace_legacy_copy(p_shops jsonb, p_users jsonb, p_tokens jsonb) returns void
language plpgsql set search_path = '' as $$
declare
  v_store public.stores;
  v_ids bigint[];
begin
  delete from public.shops where id < 0;
  insert into public.shops select * from jsonb_populate_recordset(null::public.shops, p_shops);
  delete from public.shop_users where shop_id < 0;
  insert into public.shop_users select * from jsonb_populate_recordset(null::public.shop_users, p_users);

  -- A token keeps the time that it was first copied with. A later one would pass for a reinstall, and undo a Disconnect.
  with earlier as (delete from public.shop_credentials where shop_id < 0 returning *)
  insert into public.shop_credentials (shop_id, shopify_domain, access_token_ciphertext, access_token_iv, created_at, updated_at)
  select shop_id, shopify_domain, access_token_ciphertext, access_token_iv, null, case
    when seen.is_known then seen.changed_at when updated_at > now() then now() else updated_at
  end
  from jsonb_populate_recordset(null::public.shop_credentials, p_tokens)
  left join (
    select access_token_ciphertext, true as is_known, min(updated_at) as changed_at from earlier group by 1
  ) as seen using (access_token_ciphertext);

  analyze public.shops, public.shop_users, public.shop_credentials;

  -- What Shopify had us erase stays erased.
  for v_store in select * from public.stores where redacted_at is not null loop
    v_ids := internal.legacy_row_ids(v_store.shopify_domain);
    delete from public.shop_credentials
    where (shop_id = any (v_ids) or internal.clean_shop_domain(shopify_domain) = v_store.shopify_domain)
      and shop_id < 0 and (updated_at > v_store.redacted_at) is not true;
  end loop;
end;
$$;

-- Whom each of the old app's users was taken for, and the licence that they were last given from there.
create table internal.applied_legacy_users (
  address text primary key,
  -- Null once their account is deleted, so that the address's next holder gets nothing.
  person_id uuid references public.users on delete set null,
  license jsonb,
  license_set_at timestamptz
);
create index applied_legacy_users_by_person on internal.applied_legacy_users (person_id);
alter table internal.applied_legacy_users enable row level security;

-- Gives a person the old app's name for them if they have none, and its licence unless an operator has set another.
-- Answers what became of the licence: `imported`, `unchanged`, `overruled`, `deleted`, or null if there was none.
create function internal.import_legacy_user(p_email text, p_name text, p_license jsonb) returns text
language plpgsql set search_path = '' as $$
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
$$;
