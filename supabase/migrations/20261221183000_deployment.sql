SET check_function_bodies = off;

CREATE TABLE "internal"."applied_legacy_users" ("address" text NOT NULL, "person_id" uuid, "license" jsonb, "license_set_at" timestamp with time zone, CONSTRAINT "applied_legacy_users_pkey" PRIMARY KEY (address));

ALTER TABLE "internal"."applied_legacy_users" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."deleted_legacy_shops" ("shopify_domain" text NOT NULL, CONSTRAINT "deleted_legacy_shops_pkey" PRIMARY KEY (shopify_domain));

ALTER TABLE "internal"."deleted_legacy_shops" ENABLE ROW LEVEL SECURITY;

CREATE OR REPLACE FUNCTION internal.change_license(p_person_id uuid, p_changes jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_before jsonb := internal.license_of(p_person_id);
begin
  insert into public.licenses (user_id) values (p_person_id) on conflict do nothing;
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes)), set_at = now()
  where user_id = p_person_id;

  perform internal.log_activity(id, 'license.changed', 'operator', null, license)
  from public.stores, internal.license_of(p_person_id) as license where owner_id = p_person_id and license <> v_before;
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
    -- An earlier sync may have settled who this is, and they may have moved since.
    select person_id into v_applied.person_id from internal.applied_legacy_members as member
    where address = internal.address_of(p_email)
    order by exists (select from public.stores where id = store_id and owner_id = member.person_id) desc limit 1;
    insert into internal.applied_legacy_users (address, person_id)
    values (internal.address_of(p_email), case when found then v_applied.person_id else internal.person_for(p_email) end)
    returning * into v_applied;
  end if;

  update public.users set name = p_name where id = v_applied.person_id and name is null and p_name is not null;
  if p_license is null then
    return null;
  elsif v_applied.person_id is null then
    return 'deleted';
  elsif exists (
    select from public.licenses
    where user_id = v_applied.person_id and set_at is not null and set_at is distinct from v_applied.license_set_at
  ) then
    return 'overruled';
  elsif p_license = v_applied.license then
    return 'unchanged';
  end if;
  perform internal.change_license(v_applied.person_id, p_license);
  update internal.applied_legacy_users set license = p_license, license_set_at = now() where address = v_applied.address;
  return 'imported';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_shops(p_ids bigint[])
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return to_jsonb(array(
    select internal.legacy_rows(name, case when name is null then array[min(id)] else internal.legacy_row_ids(name) end)
    from (select id, internal.legacy_shop_domain(shop) as name from public.shops as shop where id = any (p_ids)) as named
    where not exists (select from internal.deleted_legacy_shops where shopify_domain = name) or internal.proven_store(name) is not null
    group by name, case when name is null then id end
    order by min(id)
  ));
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
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  update internal.owner_mails set former_owner_id = p_into where former_owner_id = p_from;
  update public.users set name = (select name from public.users where id = p_from) where id = p_into and name is null;
  delete from public.users where id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.remember_deleted_shop()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  insert into internal.deleted_legacy_shops
  select domain from public.store_domains where store_id = old.id and is_proven and internal.legacy_row_ids(domain) <> '{}'
  on conflict do nothing;
  return old;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.replace_legacy_copy(p_shops jsonb, p_users jsonb, p_tokens jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.set_license(p_email text, p_changes jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_person_id uuid := internal.person_for(p_email);
begin
  perform internal.change_license(v_person_id, p_changes);
  return jsonb_build_object(
    'email', p_email,
    'license', internal.license_of(v_person_id),
    'stores', array(select domain from public.stores where owner_id = v_person_id order by domain)
  );
end;
$function$;

ALTER TABLE "internal"."applied_legacy_users" ADD CONSTRAINT "applied_legacy_users_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE SET NULL;

CREATE INDEX applied_legacy_members_by_address ON internal.applied_legacy_members USING btree (address);

CREATE INDEX applied_legacy_users_by_person ON internal.applied_legacy_users USING btree (person_id);

CREATE TRIGGER remember_deleted_shop BEFORE DELETE ON public.stores FOR EACH ROW EXECUTE FUNCTION internal.remember_deleted_shop();

REVOKE ALL ON FUNCTION "internal"."change_license"(uuid, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."import_legacy_user"(text, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remember_deleted_shop"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."replace_legacy_copy"(jsonb, jsonb, jsonb) FROM PUBLIC;

RESET check_function_bodies;
