SET check_function_bodies = off;

DROP POLICY "Users read their licence" ON "public"."licenses";

DROP POLICY "Users read themselves" ON "public"."users";

DROP TRIGGER "end_invitation" ON "public"."organization_users";

DROP TRIGGER "end_invitation" ON "public"."store_users";

DROP TRIGGER "end_claims" ON "public"."stores";

DROP INDEX "internal"."invitations_by_inviter";

DROP INDEX "public"."organization_users_by_email";

DROP INDEX "public"."shop_users_clean_email";

DROP INDEX "public"."shops_clean_owner_email";

DROP INDEX "public"."store_users_by_email";

DROP INDEX "public"."stores_unowned_by_shop_email";

DROP INDEX "public"."users_by_email";

DROP VIEW "internal"."connections";

DROP VIEW "internal"."store_memberships";

ALTER TABLE "internal"."invitations" DROP CONSTRAINT "invitations_inviter_id_fkey";

ALTER TABLE "internal"."invitations" DROP CONSTRAINT "invitations_organization_id_email_fkey";

ALTER TABLE "internal"."invitations" DROP CONSTRAINT "invitations_organization_id_email_key";

ALTER TABLE "internal"."invitations" DROP CONSTRAINT "invitations_store_id_email_fkey";

ALTER TABLE "internal"."invitations" DROP CONSTRAINT "invitations_store_id_email_key";

ALTER TABLE "public"."organization_users" DROP CONSTRAINT "organization_users_pkey";

ALTER TABLE "public"."store_domains" DROP CONSTRAINT "store_domains_domain_check";

ALTER TABLE "public"."store_domains" DROP CONSTRAINT "store_domains_pkey";

ALTER TABLE "public"."store_users" DROP CONSTRAINT "store_users_pkey";

ALTER TABLE "public"."stores" DROP CONSTRAINT "stores_id_domain_fkey";

ALTER TABLE "public"."stores" DROP CONSTRAINT "stores_id_shopify_domain_fkey";

ALTER TABLE "public"."store_domains" DROP CONSTRAINT "store_domains_store_id_domain_key";

DROP FUNCTION "internal"."add_domains"(uuid, text[], text[]);

DROP FUNCTION "internal"."confirmed_account"(text);

DROP FUNCTION "internal"."create_store"(internal.store_input);

DROP FUNCTION "internal"."describe_invitation"(internal.invitations, internal.teams, public.member_role);

DROP FUNCTION "internal"."find_member"(uuid, text);

DROP FUNCTION "internal"."inherited_role"(internal.teams, uuid, text);

DROP FUNCTION "internal"."invitation_status"(internal.invitations, internal.teams, public.member_role);

DROP FUNCTION "internal"."is_member"(internal.team_members, uuid, text);

DROP FUNCTION "internal"."licensed_user"(text, uuid);

DROP FUNCTION "internal"."lock_partner_pair"(text, text[]);

DROP FUNCTION "internal"."log_team_change"(internal.teams, text, internal.caller, jsonb);

DROP FUNCTION "internal"."my_email"();

DROP FUNCTION "internal"."identify_user"(uuid);

DROP FUNCTION "internal"."organization_role"(uuid, uuid, text);

DROP FUNCTION "internal"."organization_roles"(uuid, text);

DROP FUNCTION "internal"."owner_of"(uuid);

DROP FUNCTION "internal"."put_member"(internal.teams, internal.team_members);

DROP FUNCTION "internal"."set_owner"(uuid, text, uuid);

DROP FUNCTION "internal"."store_roles"(uuid, text, uuid);

DROP FUNCTION "internal"."take_unowned_store"(uuid, internal.caller, text);

DROP FUNCTION "internal"."team_role"(internal.teams, uuid, text);

DROP FUNCTION "internal"."team_roster"(internal.teams);

DROP VIEW "internal"."team_members";

DROP FUNCTION "internal"."transfer_store"(uuid, text);

DROP FUNCTION "public"."claim_store"(jsonb, text, boolean);

DROP FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text);

CREATE TABLE "internal"."applied_legacy_members" ("store_id" uuid NOT NULL, "address" text NOT NULL, "person_id" uuid, CONSTRAINT "applied_legacy_members_pkey" PRIMARY KEY (store_id, address));

ALTER TABLE "internal"."applied_legacy_members" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."applied_legacy_names" ("store_id" uuid NOT NULL, "domain" text NOT NULL, CONSTRAINT "applied_legacy_names_pkey" PRIMARY KEY (store_id, domain));

ALTER TABLE "internal"."applied_legacy_names" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."matched_staff" ("store_id" uuid NOT NULL, "staff_id" text NOT NULL, "person_id" uuid NOT NULL, "email" text NOT NULL, CONSTRAINT "matched_staff_pkey" PRIMARY KEY (store_id, staff_id));

ALTER TABLE "internal"."matched_staff" ENABLE ROW LEVEL SECURITY;

CREATE TABLE "internal"."upgrade_doubts" ("id" bigint GENERATED ALWAYS AS IDENTITY NOT NULL, "store_id" uuid, "message" text NOT NULL, "expires_at" timestamp with time zone NOT NULL DEFAULT (now() + '90 days'::interval), CONSTRAINT "upgrade_doubts_pkey" PRIMARY KEY (id));

ALTER TABLE "internal"."upgrade_doubts" ENABLE ROW LEVEL SECURITY;

ALTER TABLE "internal"."invitations" ADD COLUMN "person_id" uuid;

ALTER TABLE "internal"."invitations" ADD COLUMN "sender_id" uuid;

ALTER TABLE "internal"."partner_connections" ADD COLUMN "begun_by_id" uuid;

ALTER TABLE "internal"."store_api_keys" ADD COLUMN "maker_id" uuid;

ALTER TABLE "public"."licenses" ADD COLUMN "set_at" timestamp with time zone;

ALTER TABLE "public"."organization_users" ADD COLUMN "person_id" uuid;

ALTER TABLE "public"."store_domains" ADD COLUMN "primary_at" timestamp with time zone;

ALTER TABLE "public"."store_domains" ADD COLUMN "is_proven" boolean GENERATED ALWAYS AS (((domain ~~ '%.myshopify.com'::text) OR (primary_at IS NOT NULL))) STORED NOT NULL;

ALTER TABLE "public"."store_shopify_credentials" ADD COLUMN "is_held" boolean NOT NULL DEFAULT false;

ALTER TABLE "public"."store_users" ADD COLUMN "person_id" uuid;

ALTER TABLE "public"."stores" ADD COLUMN "first_owned_at" timestamp with time zone;

ALTER TABLE "public"."stores" ADD COLUMN "settled_address" text;

ALTER TABLE "public"."users" ADD COLUMN "address" text;

ALTER TYPE "internal"."caller" ADD ATTRIBUTE "person_id" uuid CASCADE;

ALTER TYPE "internal"."store_input" ADD ATTRIBUTE "named_email" text CASCADE;

ALTER TYPE "internal"."store_input" ADD ATTRIBUTE "primary_domain" text CASCADE;

CREATE OR REPLACE FUNCTION internal.add_api_key(p_store_id uuid, p_caller internal.caller, p_key jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_limit constant integer := 50;
  v_key internal.store_api_keys := jsonb_populate_record(null::internal.store_api_keys, p_key);
begin
  perform internal.require_room(
    'MAX_API_KEYS_REACHED', (select count(*) from internal.store_api_keys where store_id = p_store_id), v_limit
  );
  insert into internal.store_api_keys (store_id, name, key_hash, last_four, access, maker_id)
  values (p_store_id, v_key.name, v_key.key_hash, v_key.last_four, v_key.access, p_caller.person_id)
  returning * into v_key;
  perform internal.log_activity(
    p_store_id, 'api_key.created', p_caller.kind, p_caller.name,
    jsonb_build_object('id', v_key.id, 'name', v_key.name, 'access', v_key.access)
  );
  return internal.api_key_json(v_key);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.add_typed_domain(p_store_id uuid, p_domain text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.add_typed_domains(p_store_id, array[p_domain]);
  if not exists (select from public.store_domains where store_id = p_store_id and domain = p_domain) then
    perform internal.refuse(
      'SHOP_ALREADY_CONNECTED', jsonb_build_object('message', p_domain || ' is the name of another shop.')
    );
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.add_typed_domains(p_store_id uuid, p_domains text[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.lock_domains(p_domains);
  insert into public.store_domains (domain, store_id)
  select distinct typed, p_store_id from unnest(p_domains) as typed
  where typed not like '%.myshopify.com' and internal.proven_store(typed) is null
  on conflict do nothing;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.address_of(p_email text)
 RETURNS text
 LANGUAGE plpgsql
 IMMUTABLE PARALLEL SAFE STRICT SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_email text := lower(p_email collate pg_c_utf8);
begin
  if octet_length(v_email) = length(v_email) then return v_email; end if;
  return normalize(substring(v_email from '^.*@'), nfc) || internal.ascii_domain(substring(v_email from '[^@]*$'));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.admit(p_caller jsonb)
 RETURNS internal.caller
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller;
begin
  case p_caller ->> 'kind'
    when 'user' then v_caller := internal.identify_user((p_caller ->> 'user_id')::uuid, p_caller ->> 'session_id');
    when 'service' then v_caller := internal.identify_service(p_caller ->> 'email');
    when 'staff' then v_caller := internal.identify_staff(p_caller);
    when 'api_key' then v_caller := internal.identify_api_key(p_caller ->> 'hash');
    when 'partner' then v_caller := internal.identify_partner_token(p_caller ->> 'hash');
    when 'partner_app' then v_caller := internal.identify_partner_app(p_caller ->> 'slug');
  end case;

  if v_caller.rate_key is null then
    perform internal.refuse('AUTHENTICATION_REQUIRED');
  elsif v_caller.kind = 'user' and v_caller.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED');
  end if;
  v_caller.rate := internal.count_request(v_caller.rate_key, (p_caller ->> 'rate_limit')::integer);
  return v_caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.apply_legacy_members(p_store_id uuid, p_members jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_row public.store_users;
begin
  for v_row in select * from jsonb_populate_recordset(null::public.store_users, p_members) order by status, role loop
    insert into internal.applied_legacy_members
    select p_store_id, internal.address_of(v_row.email), internal.person_for(v_row.email)
    where not exists (
      select from internal.applied_legacy_members where store_id = p_store_id and address = internal.address_of(v_row.email)
    )
    returning person_id into v_row.person_id;
    continue when not found;
    insert into public.store_users (store_id, person_id, role, status, invited_by)
    values (p_store_id, v_row.person_id, v_row.role, v_row.status, v_row.invited_by)
    on conflict do nothing;
  end loop;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.apply_legacy_names(p_store_id uuid, p_domains text[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_new text[];
begin
  with applied as (
    insert into internal.applied_legacy_names select p_store_id, unnest(p_domains) on conflict do nothing returning domain
  )
  select array_agg(domain) into v_new from applied;
  perform internal.add_typed_domains(p_store_id, v_new);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.apply_redaction(p_store public.stores, p_receipt internal.webhook_receipts, p_unreachable_version uuid, p_legacy_token_at timestamp with time zone)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.ascii_domain(p_domain text)
 RETURNS text
 LANGUAGE plpgsql
 IMMUTABLE PARALLEL SAFE STRICT
 SET search_path TO ''
AS $function$
begin
  return (
    select string_agg(internal.punycode(label), '.' order by position)
    from string_to_table(normalize(lower(p_domain collate pg_c_utf8), nfkc), '.') with ordinality as labels (label, position)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize(p_caller internal.caller, p_spellings text[], p_role public.member_role)
 RETURNS internal.access
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store_id uuid := internal.resolve_store_for(p_caller, p_spellings);
  v_store public.stores;
  v_role public.member_role := p_caller.role;
  v_status public.member_status := 'active';
begin
  if v_store_id is null or v_store_id <> p_caller.store_id then
    perform internal.refuse('STORE_NOT_FOUND');
  end if;
  if v_role is null then
    select role, status into v_role, v_status from internal.store_roles(p_caller.person_id, v_store_id);
  end if;

  if v_role is null then
    perform internal.refuse('STORE_NOT_FOUND');
  elsif v_status <> 'active' then
    perform internal.refuse('MEMBER_NOT_ACTIVE');
  elsif v_role < p_role then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS');
  end if;
  select * into v_store from public.stores where id = v_store_id;
  return row(v_store, v_role)::internal.access;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize_change(p_caller internal.caller, p_spellings text[], p_role public.member_role)
 RETURNS internal.access
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := (internal.authorize(p_caller, p_spellings, p_role)).store;
begin
  perform from public.stores where id = v_store.id for no key update;
  -- By the name that cannot have moved to another store meanwhile.
  return internal.authorize(p_caller, array[v_store.shopify_domain], p_role);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize_partner_decision(p_caller internal.caller, p_spellings text[], p_slug text)
 RETURNS internal.partner_pair
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  return internal.lock_partner_pair(p_slug, ((internal.authorize_change(p_caller, p_spellings, 'admin')).store).id);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize_team(p_caller internal.caller, p_team jsonb, p_role public.member_role)
 RETURNS internal.team_access
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store_access internal.access;
  v_team internal.teams;
  v_role public.member_role;
  v_status public.member_status;
begin
  if p_team ? 'spellings' then
    v_store_access := internal.authorize(p_caller, array(select jsonb_array_elements_text(p_team -> 'spellings')), p_role);
    select * into v_team from internal.teams where id = (v_store_access.store).id;
    return row(v_team, v_store_access.role)::internal.team_access;
  end if;

  select * into v_team from internal.teams where kind = 'organization' and slug = p_team ->> 'slug';
  select role, status into v_role, v_status
  from public.organization_users where organization_id = v_team.id and person_id = p_caller.person_id;
  if v_role is null then
    perform internal.refuse('ORGANIZATION_NOT_FOUND');
  elsif v_status <> 'active' then
    perform internal.refuse('MEMBER_NOT_ACTIVE');
  elsif v_role < p_role then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS');
  end if;
  return row(v_team, v_role)::internal.team_access;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.authorize_team_change(p_caller internal.caller, p_team jsonb, p_role public.member_role)
 RETURNS internal.team_access
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if p_team ? 'spellings' then
    p_team := jsonb_build_object('spellings', array[((
      internal.authorize_change(p_caller, array(select jsonb_array_elements_text(p_team -> 'spellings')), p_role)
    ).store).shopify_domain]);
  else
    perform internal.lock_team(((internal.authorize_team(p_caller, p_team, p_role)).team).id);
  end if;
  return internal.authorize_team(p_caller, p_team, p_role);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.bind_account(p_account_id uuid, p_email text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_own uuid := (select id from public.users where auth_user_id = p_account_id);
  v_named public.users;
begin
  perform internal.lock_teams_of(array[v_own, internal.person_at(p_email)]);
  v_named.id := internal.person_for(p_email);
  select * into v_named from public.users where id = v_named.id for update;

  -- Auth lets two accounts have one address: by single sign-on, or with the domain spelled both ways. The first keeps it.
  if v_named.auth_user_id <> p_account_id then
    insert into public.users (email, auth_user_id) values (lower(p_email), p_account_id)
    on conflict (auth_user_id) do update set email = excluded.email, address = null;
    return;
  end if;

  if v_own <> v_named.id then
    perform internal.merge_people(v_named.id, v_own);
  end if;
  update public.users set auth_user_id = p_account_id, email = lower(p_email), address = v_named.address
  where id = coalesce(v_own, v_named.id);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.can_be_canonical(p_store_id uuid, p_spellings text[])
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return not exists (select from public.stores where domain = p_spellings[1] and id <> p_store_id) and (
    (internal.proven_store(p_spellings[1]) = p_store_id) is true or (
      select coalesce(bool_or(internal.proven_store(shop) is not distinct from p_store_id), true)
      from unnest(internal.legacy_shops_named(p_spellings)) as shop
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.check_organization_owner()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_organization_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if tg_op <> 'INSERT' and not exists (select from public.users where id = (to_jsonb(old) ->> 'person_id')::uuid) then
    return null;
  elsif exists (
    select from public.organizations
    where id = v_organization_id
      and not exists (select from public.organization_users where organization_id = id and role = 'owner')
  ) then
    raise check_violation using message = 'An organization must have a member with the owner role.';
  end if;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.check_store_owner()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store_id uuid := to_jsonb(coalesce(new, old)) ->> tg_argv[0];
begin
  if exists (
    select from public.stores
    where id = v_store_id
      and owner_id is distinct from (select person_id from public.store_users where store_id = id and role = 'owner')
  ) then
    raise check_violation using message = 'A store has an owner_id exactly when a member has the owner role.';
  end if;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.clean_shop_domain(p_text text)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE PARALLEL SAFE
 SET search_path TO ''
RETURN "substring"(internal.clean_domain(regexp_replace(internal.clean_text(p_text), '^(?!localhost$)[a-z0-9-]+$'::text, '\&.myshopify.com'::text)), '^[a-z0-9][a-z0-9-]*\.myshopify\.com$'::text);

CREATE OR REPLACE FUNCTION internal.complete_partner_handshake(p_pair internal.partner_pair, p_nonce_hash text, p_token_hash text, p_their_token jsonb)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_connection internal.partner_connections := p_pair.connection;
begin
  if (
    v_connection.nonce_hash = p_nonce_hash and v_connection.nonce_expires_at > now()
    and internal.standing_role(v_connection.store_id, v_connection.begun_by_id) >= 'admin'
  ) is not true then
    return false;
  end if;
  perform internal.activate_partner(v_connection, p_pair.partner, p_token_hash, internal.email_of(v_connection.begun_by_id));
  perform internal.set_partner_secret(p_their_token, p_connection_id => v_connection.id);
  -- The partner learns of this connection directly, so an old disconnect would arrive after it.
  perform internal.drop_deliveries(array[v_connection.id]);
  return true;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.copy_person()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  new.person_id := coalesce(new.person_id, internal.person_for(new.email));
  if tg_op = 'UPDATE' and new.status = 'removed' then return new; end if;
  select email, case new.status when 'active' then auth_user_id end into new.email, new.user_id
  from public.users where id = new.person_id for key share;
  return new;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.copy_person_to_teams()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  update public.store_users set person_id = new.id where person_id = new.id;
  update public.organization_users set person_id = new.id where person_id = new.id;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.create_store(p_input internal.store_input)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_shop text := p_input.shop_domains[1];
begin
  insert into public.stores (id, domain, shopify_domain, name)
  values (p_input.id, v_shop, v_shop, coalesce(p_input.name, v_shop));
  perform internal.log_activity(
    p_input.id, 'store.created', p_input.actor_kind, p_input.actor, jsonb_build_object('source', p_input.source)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_session(p_caller internal.caller)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  if p_caller.rate_key is null then perform internal.refuse('AUTHENTICATION_REQUIRED'); end if;
  return (
    select jsonb_build_object(
      'domain', store.domain,
      'shopify_domain', store.shopify_domain,
      'name', store.name,
      'is_owned', store.owner_id is not null,
      'email', p_caller.email,
      'role', member.role,
      'status', member.status,
      'held', internal.is_held(store.id),
      'credentials', internal.credentials_of(store.id),
      'is_owed_key', exists (select from internal.owed_first_keys where shopify_domain = store.shopify_domain)
    )
    from public.stores as store
    left join internal.store_roles(p_caller.person_id, store.id) as member on true
    where store.id = p_caller.store_id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_store(p_store public.stores)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    select to_jsonb(connection) || internal.domains_of(p_store.id) || jsonb_build_object(
      'owner_email', internal.email_of(p_store.owner_id),
      'license', internal.license_of(p_store.owner_id),
      'token_kind', credentials.token_kind,
      'scopes', credentials.scopes,
      'installed_at', p_store.installed_at,
      'disconnected_at', p_store.disconnected_at
    )
    from internal.connections as connection
    left join public.store_shopify_credentials as credentials using (store_id)
    where store_id = p_store.id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.domains_of(p_store_id uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    select jsonb_build_object(
      'domains', array_agg(domain order by domain),
      'added_domains', coalesce(array_agg(domain order by domain) filter (where not is_proven), '{}')
    )
    from public.store_domains where store_id = p_store_id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.doubt_account_owner()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  delete from internal.shopify_staff
  where shopify_domain = new.shopify_domain and account_owner <> (email is not distinct from new.shop_email);
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.doubt_primary_domain()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  update public.store_domains set primary_at = null where store_id = new.id and primary_at is not null;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.drop_domain(p_store_id uuid, p_domain text, p_action text, p_actor_kind public.actor_kind, p_actor text DEFAULT NULL::text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform from public.stores where id = p_store_id for no key update;
  update public.stores set domain = shopify_domain, name = case name when p_domain then shopify_domain else name end
  where id = p_store_id and domain = p_domain;
  delete from public.store_domains where store_id = p_store_id and domain = p_domain;
  if found then
    perform internal.log_activity(p_store_id, p_action, p_actor_kind, p_actor, jsonb_build_object('domain', p_domain));
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.email_of(p_person_id uuid)
 RETURNS text
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (select email from public.users where id = p_person_id);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.api_key_json(p_key internal.store_api_keys)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN ((to_jsonb(p_key) - '{store_id,key_hash,maker_id}'::text[]) || jsonb_build_object('created_by', internal.email_of((p_key).maker_id)));

CREATE OR REPLACE FUNCTION internal.end_all_partners(p_store_id uuid, p_actor_kind public.actor_kind, p_actor text)
 RETURNS uuid[]
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_ids uuid[] := array(select id from internal.partner_connections where store_id = p_store_id order by id for no key update);
begin
  perform internal.end_partner_connections(v_ids, 'disconnected', p_actor_kind, p_actor);
  return v_ids;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_api_keys()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.revoke_key(store_id, id, 'shopify')
  from internal.store_api_keys where store_id = new.id and internal.is_ended(new, created_at);
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_claims()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  delete from internal.store_claims where store_id = new.id and internal.is_ended(new, created_at);
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_invitation()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_team_id uuid := to_jsonb(new) ->> tg_argv[0];
begin
  delete from internal.invitations where v_team_id in (store_id, organization_id) and person_id = new.person_id;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_member_api_keys()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform internal.revoke_key(store_id, id, 'system') from internal.store_api_keys
  where store_id = new.store_id and maker_id = new.person_id and (new.status = 'removed' or access = 'read_write');
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.find_shop(p_shop_id bigint, p_shop_domains text[])
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return coalesce(
    (select id from public.stores where shopify_shop_id = p_shop_id),
    (
      select store.id from public.store_domains as name join public.stores as store on store.id = name.store_id
      where name.domain = any (p_shop_domains) and name.is_proven
        -- A shop's further name can pass to another shop. Its permanent one cannot.
        and (name.domain = store.shopify_domain or (store.shopify_shop_id <> p_shop_id) is not true)
      order by array_position(p_shop_domains, name.domain)
      limit 1
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.follow_account()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if tg_op = 'DELETE' or new.deleted_at is not null then
    perform internal.forget_person(id) from public.users where auth_user_id = old.id;
  elsif (old.email, old.email_confirmed_at) is not distinct from (new.email, new.email_confirmed_at)
    -- One whose address another account had tries for it again at each sign-in.
    and exists (select from public.users where auth_user_id = new.id and address is not null)
  then
    null;
  elsif new.email_confirmed_at is not null and new.email <> '' then
    perform internal.bind_account(new.id, new.email);
  else
    update public.users set address = null
    where auth_user_id = new.id and address is distinct from internal.address_of(new.email);
  end if;
  return old;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.forget_person(p_person_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 STRICT
 SET search_path TO ''
AS $function$
begin
  perform internal.lock_teams_of(array[p_person_id]);
  perform from public.users where id = p_person_id for update;
  update public.stores set owner_id = null where owner_id = p_person_id;
  perform internal.end_membership(team, member, 'member.deleted', 'system', null)
  from internal.team_members as member join internal.teams as team on team.id = member.team_id
  where member.person_id = p_person_id and member.status = 'active';
  delete from public.users where id = p_person_id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.forgo_legacy_names(p_store_id uuid, p_only text DEFAULT NULL::text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  insert into internal.applied_legacy_names
  select p_store_id, ascii_name
  from public.shops, unnest(internal.clean_domains(allowed_domains)) as listed,
    internal.ascii_domain(listed) as ascii_name
  where shops.id = any (internal.legacy_shop_ids(array(select domain from public.store_domains where store_id = p_store_id and is_proven)))
    and ascii_name = coalesce(p_only, ascii_name)
  on conflict do nothing;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.has_legacy_owner(p_store public.stores)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.has_team(p_store public.stores)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return p_store.organization_id is not null
    or exists (select from public.store_users where store_id = p_store.id and status <> 'removed')
    or exists (select from internal.partner_connections where store_id = p_store.id and status = 'active');
end;
$function$;

CREATE OR REPLACE FUNCTION internal.identify_api_key(p_hash text)
 RETURNS internal.caller
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_key internal.store_api_keys;
begin
  select * into v_key from internal.store_api_keys where key_hash = p_hash;
  if not found or internal.is_banned(v_key.maker_id) then return null; end if;

  -- Once a minute at most, so that most requests have nothing to flush to disk.
  if coalesce(v_key.last_used_at < now() - interval '1 minute', true) then
    update internal.store_api_keys set last_used_at = now()
    where id = v_key.id and last_used_at is not distinct from v_key.last_used_at;
  end if;
  return row(
    'api_key', 'key:' || v_key.id, v_key.name, null, null, v_key.store_id,
    case v_key.access when 'read_write' then 'admin' else 'reader' end, null, null
  )::internal.caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.identify_service(p_email text)
 RETURNS internal.caller
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_person_id uuid := internal.person_at(p_email);
begin
  perform internal.refuse_if_banned(v_person_id);
  return row('service', 'member:' || p_email, p_email, null, p_email, null, null, null, v_person_id)::internal.caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.identify_staff(p_staff jsonb)
 RETURNS internal.caller
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_staff internal.shopify_staff := internal.known_staff(p_staff);
  v_caller internal.caller;
  v_may_take boolean;
begin
  if v_staff.staff_id is null then return null; end if;
  v_caller.kind := 'staff';
  v_caller.rate_key := 'staff:' || v_staff.shopify_domain || ':' || v_staff.staff_id;
  v_caller.name := v_staff.email;
  v_caller.email := v_staff.email;
  -- Null would mean any store. A shop that has none yet gets an id that no store has.
  v_caller.store_id := coalesce(
    internal.find_shop(null, array[v_staff.shopify_domain]), '00000000-0000-0000-0000-000000000000'
  );
  -- Locked before the match, which would otherwise miss that another of their requests has just taken the store.
  perform from public.stores
  where id = v_caller.store_id and owner_id is null and v_staff.account_owner and v_staff.email is not null
  for no key update;
  v_may_take := found;
  v_caller.person_id := internal.match_staff(v_staff, v_caller.store_id);
  perform internal.refuse_if_banned(v_caller.person_id);

  if v_may_take and internal.take_free_store(v_caller.store_id, v_caller, 'account_owner') then
    v_caller.person_id := internal.match_staff(v_staff, v_caller.store_id);
  end if;
  return v_caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.identify_user(p_user_id uuid, p_session_id text)
 RETURNS internal.caller
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller;
begin
  select 'user', 'user:' || account.id, person.email, account.id, person.email, person.id
  into v_caller.kind, v_caller.rate_key, v_caller.name, v_caller.user_id, v_caller.email, v_caller.person_id
  from auth.users as account
  left join public.users as person on person.auth_user_id = account.id and account.email_confirmed_at is not null
  where account.id = p_user_id and account.deleted_at is null and coalesce(account.banned_until <= now(), true)
    and (p_session_id is null or exists (
      select from auth.sessions as session
      where session.id = p_session_id::uuid and session.user_id = p_user_id and coalesce(session.not_after > now(), true)
    ));
  return v_caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.invitation_status(p_invitation internal.invitations, p_role public.member_role)
 RETURNS text
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return case
    when p_invitation.expires_at <= now() then 'expired'
    when p_invitation.sender_id <> p_invitation.person_id
      and internal.standing_role(coalesce(p_invitation.store_id, p_invitation.organization_id), p_invitation.sender_id) > p_role
      then 'pending'
    else 'void'
  end;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.describe_invitation(p_invitation internal.invitations, p_role public.member_role)
 RETURNS jsonb
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN jsonb_build_object('id', (p_invitation).id, 'email', internal.email_of((p_invitation).person_id), 'role', p_role, 'status', internal.invitation_status(p_invitation, p_role), 'expires_at', (p_invitation).expires_at);

CREATE OR REPLACE FUNCTION internal.is_banned(p_person_id uuid)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return exists (
    select from public.users as person join auth.users as account on account.id = person.auth_user_id
    where person.id = p_person_id and account.banned_until > now()
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.is_held(p_store_id uuid)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return exists (select from public.store_shopify_credentials where store_id = p_store_id and is_held);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.is_in_known_hands(p_store public.stores)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (
    p_store.settled_address is null or internal.address_of(p_store.shop_email) = p_store.settled_address
    or internal.person_at(p_store.shop_email) = p_store.owner_id
  ) is true;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.judge_grant(p_store_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
begin
  select * into v_store from public.stores where id = p_store_id;
  if internal.is_in_known_hands(v_store) or not (internal.has_team(v_store) or internal.has_legacy_owner(v_store)) then
    perform internal.settle_ownership(p_store_id);
  else
    update public.store_shopify_credentials set is_held = true where store_id = p_store_id;
    perform internal.log_activity(p_store_id, 'store.held', 'system');
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.judge_late_address()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if internal.is_held(new.id) and internal.is_in_known_hands(new) then
    perform internal.settle_ownership(new.id);
    perform internal.log_activity(new.id, 'store.confirmed', 'shopify');
  end if;
  return null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.keep_activity()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if tg_op = 'DELETE' and not exists (select from public.stores where id = old.store_id) then
    return old;
  end if;
  -- The one change allowed: a redacted store forgets people, as the actor or among the details.
  if tg_op = 'UPDATE' and (new.actor is null or new.actor = old.actor) and new.details <@ old.details
    and to_jsonb(new) - '{actor,details}'::text[] = to_jsonb(old) - '{actor,details}'::text[]
    and exists (select from public.stores where id = old.store_id and redacted_at is not null)
  then
    return new;
  end if;
  raise insufficient_privilege using message = 'The activity log is append-only. Its rows go only with their store.';
end;
$function$;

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
  return case when found then v_id else internal.person_at(p_email) end;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.list_stores(p_search text, p_after text, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
 SET plan_cache_mode TO 'force_custom_plan'
AS $function$
declare
  v_page jsonb[] := array(
    select internal.describe_store(store) from (
      select store from public.stores as store
      where domain > coalesce(p_after, '') and (
        p_search is null
        or strpos(lower(name), lower(p_search)) > 0
        or exists (select from public.users where id = owner_id and strpos(email, lower(p_search)) > 0)
        or exists (
          select from public.store_domains as known where store_id = store.id and strpos(known.domain, lower(p_search)) > 0
        )
      )
      order by domain limit p_limit + 1
    ) as page
  );
begin
  return jsonb_build_object(
    'stores', v_page[:p_limit], 'next_after', case when cardinality(v_page) > p_limit then v_page[p_limit] -> 'domain' end
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.lock_domains(p_domains text[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform pg_advisory_xact_lock(hashtextextended('domain:' || name, 0))
  from (select distinct unnest(p_domains) as name order by 1) as names;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.lock_partner_pair(p_slug text, p_store_id uuid)
 RETURNS internal.partner_pair
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
  v_partner internal.partners;
  v_connection internal.partner_connections;
begin
  select * into v_store from public.stores where id = p_store_id for no key update;
  v_partner := internal.hold_partner(p_slug);
  select * into v_connection from internal.partner_connections
  where store_id = v_store.id and partner_id = v_partner.id for no key update;
  return row(v_store, v_partner, v_connection)::internal.partner_pair;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.lock_teams_of(p_people uuid[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform from public.organizations
  where id = any (array(select organization_id from public.organization_users where person_id = any (p_people)))
  order by id for no key update;
  perform from public.stores where id = any (array(select store_id from public.store_users where person_id = any (p_people)))
  order by id for no key update;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.log_team_change(p_team internal.teams, p_action text, p_actor_kind public.actor_kind, p_actor text, p_details jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if p_team.kind = 'store' then
    perform internal.log_activity(p_team.id, p_action, p_actor_kind, p_actor, p_details);
  elsif p_action not like 'invitation.%' then
    perform internal.log_activity(
      id, replace(p_action, 'member.', 'organization_member.'), p_actor_kind, p_actor,
      p_details || jsonb_build_object('name', p_team.name)
    )
    from public.stores where organization_id = p_team.id;
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.match_staff(p_staff internal.shopify_staff, p_store_id uuid)
 RETURNS uuid
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_matched uuid := (select person_id from internal.matched_staff where store_id = p_store_id and staff_id = p_staff.staff_id);
  v_named uuid := internal.person_at(p_staff.email);
begin
  if v_matched = v_named
    or exists (select from internal.store_roles(v_matched, p_store_id) where status <> 'removed')
    or not exists (select from internal.store_roles(v_named, p_store_id) where status <> 'removed')
  then
    return coalesce(v_matched, v_named);
  end if;
  insert into internal.matched_staff values (p_store_id, p_staff.staff_id, v_named, p_staff.email)
  on conflict (store_id, staff_id) do update set person_id = excluded.person_id, email = excluded.email;
  return v_named;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_licenses(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  insert into public.licenses as own (user_id, tier, expires_at, created_at, set_at)
  select p_into, tier, expires_at, created_at, set_at from public.licenses where user_id = p_from
  on conflict (user_id) do update set tier = excluded.tier, expires_at = excluded.expires_at, set_at = excluded.set_at
  where excluded.set_at > coalesce(own.set_at, '-infinity');
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_memberships(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_team internal.teams;
  v_kept internal.team_members;
  v_other internal.team_members;
begin
  for v_team in
    select * from internal.teams where id = any (array(
      select team_id from internal.team_members where person_id = p_from
      intersect select team_id from internal.team_members where person_id = p_into
    ))
  loop
    v_kept := internal.find_member(v_team.id, p_into);
    v_other := internal.find_member(v_team.id, p_from);
    if internal.outranks(v_other, v_kept) then
      v_kept := v_other;
      v_other := internal.find_member(v_team.id, p_into);
    end if;

    if v_kept.status = 'removed' and v_other.status <> 'removed' then
      perform internal.end_membership(v_team, v_other, 'member.removed', 'system', null);
    end if;
    -- Its link then says that they are a member already.
    update internal.invitations set person_id = v_kept.person_id
    where v_team.id in (store_id, organization_id) and person_id = v_other.person_id and v_kept.status = 'active'
      and not exists (
        select from internal.invitations where v_team.id in (store_id, organization_id) and person_id = v_kept.person_id
      );
    execute format('delete from public.%1$s_users where %1$s_id = $1 and person_id = $2', v_team.kind)
    using v_team.id, v_other.person_id;
  end loop;

  update public.store_users set person_id = p_into where person_id = p_from;
  update public.organization_users set person_id = p_into where person_id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.merge_people(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.merge_memberships(p_from, p_into);
  perform internal.merge_licenses(p_from, p_into);
  update public.stores set owner_id = p_into where owner_id = p_from;
  update internal.invitations set sender_id = p_into where sender_id = p_from;
  update internal.store_api_keys set maker_id = p_into where maker_id = p_from;
  update internal.partner_connections set begun_by_id = p_into where begun_by_id = p_from;
  update internal.applied_legacy_members set person_id = p_into where person_id = p_from;
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  delete from public.users where id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.my_organization_ids()
 RETURNS SETOF uuid
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  return query
  select organization_id from public.organization_users
  where person_id = (select internal.my_person_id()) and status = 'active';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.my_person_id()
 RETURNS uuid
 LANGUAGE sql
 STABLE SECURITY DEFINER
 SET search_path TO ''
RETURN (internal.identify_user(auth.uid(), ((NULLIF(current_setting('request.jwt.claims'::text, true), ''::text))::jsonb ->> 'session_id'::text))).person_id;

CREATE OR REPLACE FUNCTION internal.my_store_ids()
 RETURNS SETOF uuid
 LANGUAGE plpgsql
 STABLE SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  return query select store_id from internal.store_roles(internal.my_person_id()) where status = 'active';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.only_store(p_domain text, p_ids uuid[])
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_names text[];
begin
  if cardinality(p_ids) < 2 then return p_ids[1]; end if;
  v_names := array(select shopify_domain from public.stores where id = any (p_ids) order by 1 limit 20);
  perform internal.refuse('DOMAIN_AMBIGUOUS', jsonb_build_object(
    'message', format('%s is a name of %s. Use the myshopify name.', p_domain, array_to_string(v_names, ' and of ')),
    'details', jsonb_build_object('stores', v_names)
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.organization_role(p_organization_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN (SELECT organization_users.role FROM public.organization_users WHERE ((organization_users.organization_id = organization_role.p_organization_id) AND (organization_users.person_id = organization_role.p_person_id) AND (organization_users.status = 'active'::public.member_status)));

CREATE OR REPLACE FUNCTION internal.inherited_role(p_team internal.teams, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN (SELECT LEAST(role.role, 'admin'::public.member_role) AS "least" FROM internal.organization_role((inherited_role.p_team).organization_id, inherited_role.p_person_id) role(role) WHERE (role.role IS NOT NULL));

CREATE OR REPLACE FUNCTION internal.owner_is_outside(p_store public.stores)
 RETURNS boolean
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return p_store.owner_id is not null and internal.organization_role(p_store.organization_id, p_store.owner_id) is null;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.person_at(p_email text)
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_address text := internal.address_of(p_email);
begin
  return (select id from public.users where address = v_address);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.person_for(p_email text)
 RETURNS uuid
 LANGUAGE plpgsql
 STRICT
 SET search_path TO ''
AS $function$
declare
  v_address text := internal.address_of(p_email);
  v_id uuid;
begin
  loop
    select id into v_id from public.users where address = v_address for key share;
    if found then return v_id; end if;
    insert into public.users (email, address) values (lower(p_email), v_address) on conflict (address) do nothing;
  end loop;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.prove_domains(p_store_id uuid, p_shop_domains text[], p_primary text, p_asked_at timestamp with time zone)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_name text;
  v_losers uuid[];
begin
  perform internal.lock_domains(p_shop_domains || p_primary);
  if exists (select from public.store_domains where store_id = p_store_id and primary_at > p_asked_at)
    or exists (select from public.store_domains where domain = p_primary and is_proven and primary_at > p_asked_at)
  then
    p_primary := null;
  end if;
  update public.store_domains set primary_at = null
  where store_id = p_store_id and primary_at is not null and domain <> p_primary;

  for v_name in
    select distinct proven from unnest(p_shop_domains || p_primary) as proven
    where proven is not null and not exists (select from public.stores where shopify_domain = proven and id <> p_store_id)
  loop
    v_losers := array(
      select store_id from public.store_domains
      where domain = v_name and store_id <> p_store_id order by store_id
    );
    perform internal.drop_domain(loser, v_name, 'domain.moved_away', 'shopify') from unnest(v_losers) as loser;
    insert into public.store_domains (domain, store_id, primary_at)
    values (v_name, p_store_id, case when v_name = p_primary and v_name not like '%.myshopify.com' then p_asked_at end)
    on conflict (store_id, domain) do update set primary_at = excluded.primary_at where excluded.primary_at is not null;
    if v_losers <> '{}' then
      perform internal.log_activity(p_store_id, 'domain.moved_here', 'shopify', null, jsonb_build_object('domain', v_name));
    end if;
  end loop;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.proven_store(p_domain text)
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return (select store_id from public.store_domains where domain = p_domain and is_proven);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.punycode(p_label text)
 RETURNS text
 LANGUAGE plpgsql
 IMMUTABLE PARALLEL SAFE STRICT
 SET search_path TO ''
AS $function$
declare
  c_digits constant text := 'abcdefghijklmnopqrstuvwxyz0123456789';
  v_points integer[] := array(select ascii(letter) from string_to_table(p_label, null) as letter);
  v_plain text := regexp_replace(p_label, '[^\u0001-\u007f]', '', 'g');
  v_result text := 'xn--' || coalesce(nullif(v_plain, '') || '-', '');
  v_done integer := length(v_plain);
  v_last integer := 128;
  v_bias integer := 72;
  v_delta bigint := 0;
  v_next integer;
  v_point integer;
  v_rest bigint;
  v_step integer;
  v_threshold integer;
begin
  if v_plain = p_label then return p_label; end if;
  for v_next in select distinct point from unnest(v_points) as point where point > 127 order by 1 loop
    v_delta := v_delta + (v_next - v_last)::bigint * (v_done + 1);
    foreach v_point in array v_points loop
      v_delta := v_delta + (v_point < v_next)::integer;
      continue when v_point <> v_next;

      v_rest := v_delta;
      v_step := 36;
      loop
        v_threshold := least(greatest(v_step - v_bias, 1), 26);
        exit when v_rest < v_threshold;
        v_result := v_result || substr(c_digits, (v_threshold + (v_rest - v_threshold) % (36 - v_threshold))::integer + 1, 1);
        v_rest := (v_rest - v_threshold) / (36 - v_threshold);
        v_step := v_step + 36;
      end loop;
      v_result := v_result || substr(c_digits, v_rest::integer + 1, 1);

      v_delta := v_delta / case when v_done = length(v_plain) then 700 else 2 end;
      v_done := v_done + 1;
      v_delta := v_delta + v_delta / v_done;
      v_bias := 0;
      while v_delta > 455 loop
        v_delta := v_delta / 35;
        v_bias := v_bias + 36;
      end loop;
      v_bias := v_bias + 36 * v_delta / (v_delta + 38);
      v_delta := 0;
    end loop;
    v_delta := v_delta + 1;
    v_last := v_next + 1;
  end loop;
  return v_result;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.queue_delivery(p_connection_id uuid, p_event public.partner_event, p_metaobject text DEFAULT NULL::text, p_is_own_change boolean DEFAULT false, p_is_deletion boolean DEFAULT false)
 RETURNS uuid
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  c_max_waiting constant integer := 10000;
  v_id uuid;
begin
  update internal.partner_connections set deliver_at = coalesce(case when p_event = 'sync' then deliver_at end, now())
  where id = p_connection_id;
  insert into internal.partner_deliveries (connection_id, event, metaobject, is_own_change, is_deletion)
  values (p_connection_id, p_event, p_metaobject, p_is_own_change, p_is_deletion)
  returning id into v_id;

  delete from internal.partner_deliveries where connection_id = p_connection_id and event = 'sync' and position <= (
    select position from internal.partner_deliveries where connection_id = p_connection_id
    order by position desc offset c_max_waiting limit 1
  );
  if found then
    update internal.partner_connections set abandoned_event = least(abandoned_event, 'sync'), abandoned_at = now()
    where id = p_connection_id;
  end if;
  return v_id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.redact_people(p_store public.stores)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_staff_emails text[] := array(
    select distinct actor from public.store_activity where store_id = p_store.id and actor_kind = 'staff'
  );
  v_emails text[] := '{}';
  v_person public.users;
begin
  for v_person in
    select person.* from public.users as person join public.store_users as member on member.person_id = person.id
    where member.store_id = p_store.id and person.auth_user_id is null and member.invited_by is null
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
  delete from internal.matched_staff where store_id = p_store.id;
  delete from internal.upgrade_doubts where store_id = p_store.id;
  delete from internal.rate_limits where rate_key = any (array(select 'member:' || unnest(v_emails)));
  update public.store_users set invited_by = null where store_id = p_store.id and invited_by = any (v_emails);
  update public.store_activity set actor = null
  where store_id = p_store.id and actor is not null and (actor_kind = 'staff' or actor = any (v_emails));
  update public.store_activity set details = details - array(select key from jsonb_each_text(details) where value = any (v_emails))
  where store_id = p_store.id and v_emails <> '{}' and exists (select from jsonb_each_text(details) where value = any (v_emails));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.refuse_if_banned(p_person_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  if internal.is_banned(p_person_id) then
    perform internal.refuse('MEMBER_NOT_ACTIVE', '{"message": "This person''s account is suspended. Ask our support why."}');
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.refuse_non_member(p_team internal.teams, p_email text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.refuse(case (internal.find_member(p_team.organization_id, internal.person_at(p_email))).status
    when 'active' then 'ACCESS_THROUGH_ORGANIZATION'
    else 'MEMBER_NOT_FOUND'
  end);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.remove_team(p_store_id uuid, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.require_room(p_reason text, p_count bigint, p_limit integer)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  if p_count >= p_limit then
    perform internal.refuse(p_reason, jsonb_build_object('details', jsonb_build_object('limit', p_limit)));
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.resolve_partner_store(p_slug text, p_spellings text[])
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return coalesce(internal.resolve_requested_store(p_spellings), (
    select (array_agg(store_id))[1]
    from internal.partner_connections as connection join internal.partners as partner on partner.id = connection.partner_id
    where slug = p_slug and store_id = any (internal.stores_that_typed(p_spellings))
    having count(*) = 1
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION internal.resolve_requested_store(p_spellings text[])
 RETURNS uuid
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN COALESCE(internal.proven_store((p_spellings)[1]), (SELECT stores.id FROM public.stores WHERE (stores.domain = (resolve_requested_store.p_spellings)[1])));

CREATE OR REPLACE FUNCTION internal.resolve_store(p_spellings text[])
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return coalesce(
    internal.proven_store(p_spellings[1]), internal.only_store(p_spellings[1], internal.stores_that_typed(p_spellings))
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.resolve_store_for(p_caller internal.caller, p_spellings text[])
 RETURNS uuid
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_proven uuid := internal.proven_store(p_spellings[1]);
  v_ids uuid[];
begin
  if v_proven is not null then return v_proven; end if;
  if p_caller.store_id is not null then
    return (internal.stores_that_typed(p_spellings, array[p_caller.store_id]))[1];
  end if;

  v_ids := internal.stores_that_typed(
    p_spellings, array(select store_id from internal.store_roles(p_caller.person_id) where status = 'active')
  );
  -- Someone who was removed, or is only invited, is told so. Such a store does not stand in the way of another.
  return coalesce(
    internal.only_store(p_spellings[1], v_ids),
    (internal.stores_that_typed(p_spellings, array(select store_id from internal.store_roles(p_caller.person_id))))[1]
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.revoke_key(p_store_id uuid, p_id uuid, p_actor_kind public.actor_kind, p_actor text DEFAULT NULL::text)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_name text;
begin
  delete from internal.store_api_keys where id = p_id and store_id = p_store_id returning name into v_name;
  if not found then return false; end if;
  perform internal.log_activity(
    p_store_id, 'api_key.revoked', p_actor_kind, p_actor, jsonb_build_object('id', p_id, 'name', v_name)
  );
  return true;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.save_domains(p_input internal.store_input, p_asked_at timestamp with time zone, p_is_new boolean)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.save_grant(p_store public.stores, p_input internal.store_input, p_grant internal.grant_input)
 RETURNS text
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION internal.save_team(p_store public.stores, p_input internal.store_input, p_is_theirs boolean)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_heir text := case
    when p_store.owner_id is not null then null
    when p_store.first_owned_at is null and p_input.owner_email is distinct from p_input.named_email then p_input.owner_email
    when not internal.has_team(p_store) then p_input.named_email
  end;
  v_members jsonb := case when p_is_theirs then p_input.members end;
begin
  -- In one order, so that two stores with the same new people cannot deadlock.
  perform internal.person_for(email) from (
    select email from (select v_heir union select jsonb_array_elements(v_members) ->> 'email') as given (email)
    where p_store.first_owned_at is null order by internal.address_of(email)
  ) as people;

  if v_heir is not null then
    perform internal.set_owner(p_store.id, internal.person_for(v_heir));
    delete from internal.store_claims where store_id = p_store.id and not internal.is_held(p_store.id);
  end if;
  perform internal.apply_legacy_members(p_store.id, v_members);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.set_license(p_email text, p_changes jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_person_id uuid := internal.person_for(p_email);
  v_before jsonb := internal.license_of(v_person_id);
  v_after jsonb;
begin
  insert into public.licenses (user_id) values (v_person_id) on conflict do nothing;
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes)), set_at = now()
  where user_id = v_person_id;
  v_after := internal.license_of(v_person_id);

  perform internal.log_activity(id, 'license.changed', 'operator', null, v_after)
  from public.stores where owner_id = v_person_id and v_after <> v_before;
  return jsonb_build_object(
    'email', p_email,
    'license', v_after,
    'stores', array(select domain from public.stores where owner_id = v_person_id order by domain)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.set_owner(p_store_id uuid, p_person_id uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform from public.stores where id = p_store_id for no key update;
  insert into public.licenses (user_id) values (p_person_id) on conflict do nothing;
  update public.store_users set role = 'admin', updated_at = now()
  where store_id = p_store_id and role = 'owner' and person_id <> p_person_id;

  insert into public.store_users (store_id, person_id, role, status) values (p_store_id, p_person_id, 'owner', 'active')
  on conflict (store_id, person_id) do update set role = 'owner', status = 'active', updated_at = now();
  update public.stores set owner_id = p_person_id, first_owned_at = coalesce(first_owned_at, now()) where id = p_store_id;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.set_store_domain(p_store_id uuid, p_spellings text[])
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_domain text := p_spellings[1];
  v_store public.stores;
begin
  select * into strict v_store from public.stores where id = p_store_id for update;
  if v_store.domain = v_domain then return; end if;

  perform internal.add_typed_domain(p_store_id, v_domain);
  if not internal.can_be_canonical(p_store_id, p_spellings) then
    perform internal.refuse(
      'SHOP_ALREADY_CONNECTED', jsonb_build_object('message', v_domain || ' is the name of another shop.')
    );
  end if;
  update public.stores set domain = v_domain where id = p_store_id;
  perform internal.log_activity(
    p_store_id, 'store.domain_changed', 'operator', null, jsonb_build_object('from', v_store.domain, 'to', v_domain)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.settle_ownership(p_store_id uuid, p_shop_email text DEFAULT NULL::text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  update public.stores set settled_address = coalesce(internal.address_of(coalesce(p_shop_email, shop_email)), settled_address)
  where id = p_store_id;
  update public.store_shopify_credentials set is_held = false where store_id = p_store_id and is_held;
  delete from internal.store_claims
  where store_id = p_store_id and exists (select from public.stores where id = p_store_id and owner_id is not null);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.standing_role(p_team_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  if internal.is_banned(p_person_id) then return null; end if;
  return coalesce(
    (select role from internal.store_roles(p_person_id, p_team_id) where status = 'active'),
    internal.organization_role(p_team_id, p_person_id)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.store_roles(p_person_id uuid, p_store_id uuid DEFAULT NULL::uuid)
 RETURNS TABLE(store_id uuid, role public.member_role, status public.member_status)
 LANGUAGE plpgsql
 STABLE ROWS 10
 SET search_path TO ''
 SET plan_cache_mode TO 'force_generic_plan'
AS $function$
begin
  -- Two statements, so that each has a plan that starts from the right index.
  if p_store_id is null then
    return query
    select distinct on (m.store_id) m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.person_id = p_person_id
    order by m.store_id, m.status desc, m.role desc;
  else
    return query
    select m.store_id, m.role, m.status
    from internal.store_memberships as m
    where m.store_id = p_store_id and m.person_id = p_person_id
    order by m.status desc, m.role desc
    limit 1;
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.stores_that_typed(p_spellings text[], p_among uuid[] DEFAULT NULL::uuid[])
 RETURNS uuid[]
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_ids uuid[];
begin
  -- A caller's own stores are looked up one by one, since thousands of others may have added `localhost`.
  v_ids := case
    when p_among is null then array(select store_id from public.store_domains where domain = p_spellings[1] and not is_proven)
    else array(
      select own from unnest(p_among) as own
      where (select not is_proven from public.store_domains where store_id = own and domain = p_spellings[1])
    )
  end;
  if p_among = '{}' or p_spellings[1] = 'localhost' then return v_ids; end if;
  return array(
    select id from (
      select unnest(v_ids) as id
      union
      select store_id from public.store_shopify_credentials where shopify_domain = p_spellings[1]
      union
      select unnest(internal.stores_with_legacy_name(p_spellings))
    ) as named
    where p_among is null or id = any (p_among)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.stores_with_legacy_name(p_spellings text[])
 RETURNS uuid[]
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return array(
    select known.id
    from unnest(internal.legacy_shops_named(p_spellings)) as shop, internal.proven_store(shop) as known (id)
    where known.id is not null
      and not exists (select from internal.applied_legacy_names where store_id = known.id and domain = p_spellings[1])
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_free_store(p_store_id uuid, p_caller internal.caller, p_proof text)
 RETURNS boolean
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_store public.stores;
begin
  select * into v_store from public.stores where id = p_store_id and owner_id is null for no key update;
  if not found or internal.has_team(v_store) or internal.has_legacy_owner(v_store) then return false; end if;
  p_caller.person_id := coalesce(p_caller.person_id, internal.person_for(p_caller.email));
  perform internal.take_store(p_store_id, p_caller, p_proof, null);
  return true;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_store(p_store_id uuid, p_caller internal.caller, p_proof text, p_keep_team boolean)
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
  end if;

  if v_is_new_owner then
    v_former_owner := internal.email_of(v_store.owner_id);
    perform internal.log_activity(
      p_store_id, case when v_former_owner is null then 'store.claimed' else 'store.taken_over' end,
      p_caller.kind, p_caller.name,
      jsonb_strip_nulls(jsonb_build_object('proof', p_proof, 'from', v_former_owner, 'keep_team', p_keep_team))
    );
    perform internal.set_owner(p_store_id, p_caller.person_id);
  elsif internal.is_held(p_store_id) then
    perform internal.log_activity(p_store_id, 'store.confirmed', p_caller.kind, p_caller.name);
  end if;
  if not p_keep_team then
    perform internal.remove_team(p_store_id, p_caller.kind, p_caller.name);
  end if;
  perform internal.settle_ownership(p_store_id, case p_proof when 'account_owner' then p_caller.email end);

  return (
    select jsonb_build_object('domain', domain, 'shopify_domain', shopify_domain, 'former_owner', v_former_owner)
    from public.stores where id = p_store_id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.transfer_organization(p_slug text, p_email text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_team internal.teams;
begin
  select * into v_team from internal.teams where kind = 'organization' and slug = p_slug;
  if not found then
    perform internal.refuse('ORGANIZATION_NOT_FOUND', jsonb_build_object('message', format('No organization has the slug %s.', p_slug)));
  end if;
  perform internal.lock_team(v_team.id);
  perform internal.transfer_team(v_team, internal.person_for(p_email), 'operator', null);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.transfer_store(p_store_id uuid, p_email text, p_remove_team boolean DEFAULT false)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.lock_team(p_store_id);
  perform internal.transfer_team(team, internal.person_for(p_email), 'operator', null)
  from internal.teams as team where id = p_store_id;
  if p_remove_team then
    perform internal.remove_team(p_store_id, 'operator', null);
  end if;
  perform internal.settle_ownership(p_store_id);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.transfer_team(p_team internal.teams, p_heir_id uuid, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_owner_id uuid := (select person_id from internal.team_members where team_id = p_team.id and role = 'owner');
  v_heir internal.team_members := internal.find_member(p_team.id, p_heir_id);
begin
  if v_owner_id = p_heir_id then return; end if;
  perform internal.log_team_change(
    p_team, p_team.kind || '.transferred', p_actor_kind, p_actor,
    jsonb_build_object('from', internal.email_of(v_owner_id), 'to', internal.email_of(p_heir_id))
  );
  if p_team.kind = 'store' then
    perform internal.set_owner(p_team.id, p_heir_id);
  else
    update public.organization_users set role = 'admin', updated_at = now()
    where organization_id = p_team.id and role = 'owner';
    v_heir := row(p_team.id, p_heir_id, null, 'owner', 'active', v_heir.invited_by, null);
    perform internal.put_member(p_team, v_heir);
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.trim_removed_members(p_team internal.teams, p_keep integer)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_people uuid[] := array(
    select person_id from internal.team_members where team_id = p_team.id and status = 'removed'
    order by updated_at desc offset p_keep
  );
begin
  if v_people = '{}' then return; end if;
  execute format('delete from public.%1$s_users where %1$s_id = $1 and person_id = any ($2)', p_team.kind)
  using p_team.id, v_people;
  perform from public.users where id = any (v_people) and auth_user_id is null order by id for update;
  delete from public.users as person
  where id = any (v_people) and auth_user_id is null
    and not exists (select from internal.team_members where person_id = person.id)
    and not exists (select from public.licenses where user_id = person.id);
end;
$function$;

CREATE OR REPLACE FUNCTION public.add_organization_store(p_caller jsonb, p_team jsonb, p_spellings text[])
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_limit constant integer := 1000;
  v_caller internal.caller := internal.admit(p_caller);
  v_organization internal.teams;
  v_store public.stores;
begin
  v_organization := (internal.authorize_team_change(v_caller, p_team, 'admin')).team;
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if v_store.organization_id <> v_organization.id then
    perform internal.refuse('STORE_IN_ANOTHER_ORGANIZATION', jsonb_build_object('message', format(
      'This store is in the organization "%s". Take it out there first.',
      (select name from public.organizations where id = v_store.organization_id)
    )));
  elsif v_store.organization_id is null then
    perform internal.require_room(
      'MAX_STORES_REACHED', (select count(*) from public.stores where organization_id = v_organization.id), c_limit
    );
    update public.stores set organization_id = v_organization.id where id = v_store.id;
    perform internal.log_activity(
      v_store.id, 'organization.store_added', v_caller.kind, v_caller.name, jsonb_build_object('name', v_organization.name)
    );
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.add_store_domain(p_caller jsonb, p_spellings text[], p_alias text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_limit constant integer := 20;
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  if not exists (select from public.store_domains where store_id = v_store.id and domain = p_alias) then
    perform internal.require_room(
      'MAX_DOMAINS_REACHED', (select count(*) from public.store_domains where store_id = v_store.id and not is_proven), c_limit
    );
    perform internal.add_typed_domain(v_store.id, p_alias);
    perform internal.log_activity(
      v_store.id, 'domain.added', v_caller.kind, v_caller.name, jsonb_build_object('domain', p_alias)
    );
  end if;
  return internal.answer(v_caller, internal.domains_of(v_store.id), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.add_store_domain(jsonb, text[], text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.admit_partner_request(p_caller jsonb, p_spellings text[], p_nonce_hash text DEFAULT NULL::text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_requested_store(p_spellings));
  perform internal.check_partner_request(v_pair, p_nonce_hash);
  return internal.answer(v_caller, null, (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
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
    'user', jsonb_build_object('id', v_caller.user_id, 'email', v_caller.email),
    'linked', v_linked,
    'shops', internal.legacy_shops(array(
      select id from public.shops where internal.address_of(internal.clean_email(owner_email)) = v_address
      union
      select shop_id from public.shop_users
      where internal.address_of(internal.clean_email(email)) = v_address and internal.clean_text(role::text) = 'owner'
    ))
  ));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.begin_partner_handshake(p_caller jsonb, p_spellings text[], p_slug text, p_nonce_hash text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
  v_connection internal.partner_connections;
begin
  v_pair := internal.authorize_partner_decision(v_caller, p_spellings, p_slug);
  if (v_pair.store).uninstalled_at is not null then
    perform internal.refuse('SHOPIFY_CREDENTIALS_NOT_FOUND');
  elsif (v_pair.connection).status = 'active' then
    perform internal.refuse('ALREADY_CONNECTED');
  end if;

  v_connection := internal.lock_partner_connection((v_pair.store).id, (v_pair.partner).id);
  update internal.partner_connections set
    nonce_hash = p_nonce_hash, nonce_expires_at = now() + interval '5 minutes', begun_by_id = v_caller.person_id,
    deliver_at = case when deliver_at is not null then now() end
  where id = v_connection.id;
  return internal.answer(v_caller, jsonb_build_object(
    'connection_id', v_connection.id,
    'shop_domain', (v_pair.store).shopify_domain,
    'partner', internal.partner_json(v_pair.partner),
    'has_deliveries', v_connection.deliver_at is not null or v_connection.lease_id is not null
  ), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.claim_store(p_caller jsonb, p_token_hash text, p_redeem boolean, p_keep_team boolean DEFAULT NULL::boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_is_owner boolean;
begin
  select * into v_store from public.stores
  where id = (select store_id from internal.store_claims where token_hash = p_token_hash)
  for no key update;
  -- Read again behind the lock: an uninstall or another claim may have come first.
  if not exists (select from internal.store_claims where token_hash = p_token_hash and expires_at > now()) then
    perform internal.refuse('CLAIM_NOT_FOUND');
  end if;
  v_is_owner := v_store.owner_id is not distinct from v_caller.person_id;

  return internal.answer(v_caller, case
    -- For its own owner, a claim only ends the hold.
    when p_redeem then internal.take_store(v_store.id, v_caller, 'install', case when not v_is_owner then p_keep_team end)
    else jsonb_strip_nulls(jsonb_build_object(
      'domain', v_store.domain,
      'shopify_domain', v_store.shopify_domain,
      'held', internal.is_held(v_store.id),
      'needs_keep_team', nullif(not v_is_owner and internal.has_team(v_store), false)
    ))
  end, v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.claim_store(jsonb, text, boolean, boolean) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.create_organization(p_caller jsonb, p_name text, p_slug text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_limit constant integer := 50;
  v_caller internal.caller := internal.admit(p_caller);
  v_id uuid;
begin
  perform from public.users where id = v_caller.person_id for no key update;
  perform internal.require_room(
    'MAX_ORGANIZATIONS_REACHED',
    (select count(*) from public.organization_users where person_id = v_caller.person_id and role = 'owner'), c_limit
  );
  insert into public.organizations (name, slug) values (p_name, p_slug) on conflict (slug) do nothing returning id into v_id;
  if not found then
    perform internal.refuse('ORGANIZATION_SLUG_TAKEN');
  end if;
  insert into public.organization_users (organization_id, person_id, role, status)
  values (v_id, v_caller.person_id, 'owner', 'active');
  return internal.answer(v_caller, jsonb_build_object('organization', internal.describe_organization(v_id, 'owner')));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.disconnect_as_partner(p_caller jsonb, p_spellings text[])
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_partner_store(p_caller ->> 'slug', p_spellings));
  if (v_pair.connection).status is distinct from 'active' then perform internal.refuse('NOT_CONNECTED'); end if;
  perform internal.end_partner_connections(array[(v_pair.connection).id], 'disconnected', 'partner', v_caller.name);
  return internal.answer(v_caller, to_jsonb((v_pair.connection).id), (v_pair.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.end_partner_handshake(p_slug text, p_spellings text[], p_nonce_hash text, p_failed boolean, p_their_token jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(p_slug, internal.resolve_store(p_spellings));
begin
  if p_failed or (internal.standing_role((v_pair.store).id, (v_pair.connection).begun_by_id) >= 'admin') is not true then
    update internal.partner_connections set nonce_hash = null, nonce_expires_at = null
    where id = (v_pair.connection).id and nonce_hash = p_nonce_hash;
  elsif p_their_token is not null then
    perform internal.complete_partner_handshake(v_pair, p_nonce_hash, null, p_their_token);
  end if;
  return (
    select jsonb_build_object('status', internal.partner_status_of(c), 'connecting', nonce_hash is not null)
    from internal.partner_connections as c where id = (v_pair.connection).id
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.get_partner_status(p_caller jsonb, p_spellings text[])
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store_id uuid := internal.resolve_partner_store(p_caller ->> 'slug', p_spellings);
  v_connection internal.partner_connections;
begin
  select * into v_connection from internal.partner_connections
  where store_id = v_store_id and partner_id = (select id from internal.partners where slug = p_caller ->> 'slug');
  return internal.answer(
    v_caller,
    jsonb_strip_nulls(jsonb_build_object(
      'status', internal.partner_status_of(v_connection),
      'connected_at', to_char(v_connection.connected_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')
    )),
    (select domain from public.stores where id = v_store_id)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.get_session(p_caller jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(
    v_caller,
    internal.describe_session(v_caller)
      || jsonb_build_object('is_account_owner', (internal.known_staff(p_caller)).account_owner)
  );
end;
$function$;

CREATE OR REPLACE FUNCTION public.invite_member(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_max_pending constant integer := 100;
  c_max_members constant integer := 1000;
  -- Anyone can make an organization and name it, so without this anyone could send mail through us at will.
  c_mails_per_day constant integer := 200;
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_person_id uuid;
  v_member internal.team_members;
  v_invitation internal.invitations;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'admin');
  v_team := v_access.team;
  perform internal.require_rank(v_access.role, p_role);
  v_person_id := internal.person_for(p_email);
  v_member := internal.find_member(v_team.id, v_person_id);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER');
  elsif v_person_id = v_caller.person_id then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You cannot invite yourself. Ask the owner to."}');
  elsif v_member.status = 'pending' then
    perform internal.require_rank(v_access.role, v_member.role);
  else
    perform internal.require_room(
      'MAX_MEMBERS_REACHED',
      (select count(*) from internal.team_members where team_id = v_team.id and status <> 'removed'), c_max_members
    );
  end if;

  delete from internal.invitations where v_team.id in (store_id, organization_id) and person_id = v_person_id;
  if c_max_pending <= (
    select count(*) from internal.invitations where v_team.id in (store_id, organization_id) and expires_at > now()
  ) then
    perform internal.refuse('MAX_INVITATIONS_REACHED');
  end if;

  v_member := row(v_team.id, v_person_id, null, p_role, 'pending', v_caller.email, null);
  perform internal.put_member(v_team, v_member);
  perform internal.trim_removed_members(v_team, c_max_members);
  insert into internal.invitations (token_hash, store_id, organization_id, person_id, sender_id)
  values (
    p_token_hash, case v_team.kind when 'store' then v_team.id end,
    case v_team.kind when 'organization' then v_team.id end, v_person_id, v_caller.person_id
  )
  returning * into v_invitation;
  perform internal.log_team_change(
    v_team, 'invitation.created', v_caller.kind, v_caller.name, jsonb_build_object('email', p_email, 'role', p_role)
  );

  return internal.answer(v_caller, jsonb_build_object(
    'invitation', internal.describe_invitation(v_invitation, p_role),
    'team', internal.describe_team(v_team),
    'invited_by', v_caller.email,
    'may_mail', (internal.count_use('mail:' || v_caller.user_id, '1 day')).requests <= c_mails_per_day
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.lease_install(p_staff jsonb, p_seconds integer, p_dead_version uuid DEFAULT NULL::uuid, p_for_editor boolean DEFAULT false)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_shop text := p_staff ->> 'shopify_domain';
  v_store public.stores := internal.lock_shop(null, array[v_shop]);
  v_caller internal.caller := internal.identify_staff(p_staff);
  v_lease_id uuid;
begin
  if (
    v_store.disconnected_at is not null and v_store.uninstalled_at is null
    and (p_for_editor or (v_store.owner_id = v_caller.person_id) is not true)
  ) or exists (
    select from public.store_shopify_credentials
    where store_id = v_store.id and (p_for_editor or (not needs_reconnect and version is distinct from p_dead_version))
  ) then
    return jsonb_build_object('session', internal.describe_session(v_caller));
  end if;

  insert into internal.install_leases as held (shopify_domain, expires_at)
  values (v_shop, now() + make_interval(secs => p_seconds))
  on conflict (shopify_domain) do update set lease_id = excluded.lease_id, expires_at = excluded.expires_at
    where held.expires_at <= now()
  returning lease_id into v_lease_id;

  if found and v_store.installed_at is null and (p_for_editor or (internal.known_staff(p_staff)).account_owner) then
    insert into internal.owed_first_keys values (v_shop) on conflict do nothing;
  end if;
  return jsonb_build_object('lease_id', v_lease_id);
end;
$function$;

CREATE OR REPLACE FUNCTION public.list_connections(p_caller jsonb, p_domains jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_mine uuid[] := array(select store_id from internal.store_roles(v_caller.person_id) where status = 'active');
  v_wanted uuid[] := array(
    select unnest(case
      when internal.proven_store(spellings ->> 0) is not null then array[internal.proven_store(spellings ->> 0)]
      else internal.stores_that_typed(array(select jsonb_array_elements_text(spellings)), v_mine)
    end)
    from jsonb_array_elements(p_domains) as spellings
  );
begin
  return internal.answer(v_caller, jsonb_build_object('connections', array(
    select to_jsonb(connection) - 'store_id' || jsonb_build_object('role', mine.role)
    from internal.store_roles(v_caller.person_id) as mine
    join internal.connections as connection using (store_id)
    where mine.status = 'active' and (p_domains is null or mine.store_id = any (v_wanted))
    order by connection.domain
  )));
end;
$function$;

CREATE OR REPLACE FUNCTION public.list_organization_stores(p_caller jsonb, p_team jsonb, p_offset integer, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_organization internal.teams;
begin
  v_organization := (internal.authorize_team(v_caller, p_team, 'reader')).team;
  return internal.answer(v_caller, jsonb_build_object(
    'total', (select count(*) from public.stores where organization_id = v_organization.id),
    'stores', array(
      select to_jsonb(connection) - 'store_id' || jsonb_build_object(
        'role', (select role from internal.store_roles(v_caller.person_id, page.id)),
        'owner_email', internal.email_of(page.owner_id)
      )
      from (
        select id, owner_id from public.stores where organization_id = v_organization.id
        order by lower(name), domain offset p_offset limit p_limit
      ) as page
      join internal.connections as connection on connection.store_id = page.id
      order by lower(connection.name), connection.domain
    )
  ));
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.list_organizations(p_caller jsonb, p_offset integer, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(v_caller, (
    with mine as (
      select id, role, row_number() over (order by lower(name), slug) as position
      from public.organization_users join public.organizations on id = organization_id
      where person_id = v_caller.person_id and status = 'active'
    )
    select jsonb_build_object(
      'total', (select count(*) from mine),
      'organizations', array(
        select internal.describe_organization(id, role)
        from (select * from mine order by position offset p_offset limit p_limit) as page
        order by position
      )
    )
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION public.list_team(p_caller jsonb, p_team jsonb, p_offset integer, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_roster internal.team_members[];
begin
  v_access := internal.authorize_team(v_caller, p_team, 'reader');
  v_team := v_access.team;
  v_roster := array(select member from internal.team_roster(v_team) as member order by status desc, role desc, email);
  return internal.answer(v_caller, jsonb_build_object(
    'team', internal.describe_team(v_team),
    'role', v_access.role,
    'organization', (
      select jsonb_build_object('slug', slug, 'name', name) from public.organizations where id = v_team.organization_id
    ),
    'total', cardinality(v_roster),
    'members', array(
      select jsonb_build_object(
        'email', member.email,
        'role', member.role,
        'status', member.status,
        'direct', member.team_id = v_team.id,
        'organization_role', internal.inherited_role(v_team, member.person_id),
        'is_you', member.person_id = v_caller.person_id,
        'invitation', (
          select internal.describe_invitation(invitation, member.role)
          from internal.invitations as invitation
          where v_team.id in (store_id, organization_id) and invitation.person_id = member.person_id
            and member.status = 'pending'
        )
      )
      from unnest(v_roster[p_offset + 1 : p_offset + p_limit]) as member
    )
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.open_invitation(p_caller jsonb, p_token_hash text, p_accept boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_invitation internal.invitations;
  v_team internal.teams;
  v_member internal.team_members;
begin
  perform internal.lock_team(coalesce(store_id, organization_id)) from internal.invitations where token_hash = p_token_hash;
  -- Read again behind the lock: a revocation, or the same link in another tab, may have come first.
  select * into v_invitation from internal.invitations where token_hash = p_token_hash;
  if not found then
    perform internal.refuse('INVITATION_NOT_FOUND');
  elsif v_invitation.person_id <> v_caller.person_id then
    perform internal.refuse('INVITATION_FOR_ANOTHER_EMAIL');
  end if;

  select * into v_team from internal.teams where id = coalesce(v_invitation.store_id, v_invitation.organization_id);
  v_member := internal.find_member(v_team.id, v_caller.person_id);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER', '{"message": "You are a member already, under an earlier address."}');
  end if;
  case internal.invitation_status(v_invitation, v_member.role)
    when 'expired' then perform internal.refuse('INVITATION_EXPIRED');
    when 'void' then perform internal.refuse(
      'INVITATION_EXPIRED', '{"message": "Whoever invited you can no longer give this role. Ask for a new invitation."}'
    );
    else null;
  end case;

  if p_accept then
    v_member.status := 'active';
    perform internal.put_member(v_team, v_member);
    perform internal.log_team_change(
      v_team, 'member.joined', v_caller.kind, v_caller.name, jsonb_build_object('email', v_member.email, 'role', v_member.role)
    );
  end if;
  return internal.answer(v_caller, jsonb_build_object(
    'team', internal.describe_team(v_team),
    'role', v_member.role,
    'invited_by', internal.email_of(v_invitation.sender_id),
    'expires_at', v_invitation.expires_at
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.open_store(p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
  v_license jsonb;
  v_syncs boolean := false;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  if internal.is_held((v_access.store).id) then
    perform internal.refuse('OWNERSHIP_UNCONFIRMED');
  end if;
  v_license := internal.license_of((v_access.store).owner_id);
  if (v_access.store).owner_id is null then
    perform internal.refuse(
      'LICENSE_EXPIRED',
      '{"message": "This store has no owner, and so no licence. The shop''s account owner can take it by opening the app."}'
    );
  elsif v_license -> 'active' is distinct from 'true' then
    perform internal.refuse('LICENSE_EXPIRED');
  end if;
  if p_role > 'reader' then
    v_syncs := exists (select from internal.syncing_connections where store_id = (v_access.store).id);
  end if;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key),
    'syncs', v_syncs,
    'credentials', case when p_with_credentials then internal.credentials_of((v_access.store).id) end
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.record_partner_request(p_slug text, p_spellings text[], p_nonce_hash text DEFAULT NULL::text, p_their_token jsonb DEFAULT NULL::jsonb)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_pair internal.partner_pair := internal.lock_partner_pair(p_slug, internal.resolve_requested_store(p_spellings));
  v_connection internal.partner_connections;
begin
  perform internal.check_partner_request(v_pair, p_nonce_hash);
  v_connection := internal.lock_partner_connection((v_pair.store).id, (v_pair.partner).id);
  update internal.partner_connections
  set status = 'pending_merchant_approval', request_expires_at = now() + interval '30 days'
  where id = v_connection.id;

  perform internal.set_partner_secret(p_their_token, p_connection_id => v_connection.id);
  if p_their_token is null then
    insert into internal.spent_partner_nonces values (v_connection.partner_id, p_nonce_hash) on conflict do nothing;
  else
    -- An old disconnect would make the partner revoke the token that it has just made.
    perform internal.drop_deliveries(array[v_connection.id]);
  end if;

  if internal.partner_status_of(v_connection) <> 'pending_merchant_approval' then
    perform internal.log_activity(
      v_connection.store_id, 'partner.requested', 'partner', (v_pair.partner).name,
      jsonb_build_object('partner_id', p_slug)
    );
  end if;
end;
$function$;

CREATE OR REPLACE FUNCTION public.record_validation(p_store_id uuid, p_asked_at timestamp with time zone, p_shop_id text, p_scopes text[], p_shop_email text DEFAULT NULL::text, p_shop_domain text DEFAULT NULL::text, p_primary_domain text DEFAULT NULL::text)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  perform from public.stores where id = p_store_id and disconnected_at is null for no key update;
  if not found then return; end if;
  update public.stores set
    shop_email = p_shop_email,
    settled_address = coalesce(settled_address, internal.address_of(p_shop_email)),
    shopify_shop_id = coalesce(shopify_shop_id, (
      select p_shop_id::bigint where not exists (select from public.stores where shopify_shop_id = p_shop_id::bigint)
    ))
  where id = p_store_id and (shopify_shop_id is null or shop_email is distinct from p_shop_email);
  perform internal.prove_domains(p_store_id, array[p_shop_domain], p_primary_domain, p_asked_at);

  update public.store_shopify_credentials set
    last_validated_at = now(),
    scopes = case when scopes_known_at <= p_asked_at or scopes is null then p_scopes else scopes end,
    scopes_known_at = greatest(scopes_known_at, p_asked_at)
  where store_id = p_store_id;
end;
$function$;

REVOKE ALL ON FUNCTION public.record_validation(uuid, timestamp with time zone, text, text[], text, text, text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.remember_staff(p_staff jsonb, p_asked_at timestamp with time zone, p_seconds integer)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_staff internal.shopify_staff := jsonb_populate_record(null::internal.shopify_staff, p_staff);
  v_store public.stores := internal.lock_shop(null, array[v_staff.shopify_domain]);
begin
  if coalesce(internal.last_uninstall(v_store.shopify_shop_id, array[v_staff.shopify_domain]) < p_asked_at, true) then
    v_staff.expires_at := p_asked_at + make_interval(secs => p_seconds);
    insert into internal.shopify_staff select v_staff.*
    on conflict (shopify_domain, staff_id) do update
      set email = excluded.email, account_owner = excluded.account_owner, expires_at = excluded.expires_at;
    if v_staff.account_owner then
      update internal.shopify_staff set account_owner = false
      where shopify_domain = v_staff.shopify_domain and staff_id <> v_staff.staff_id and account_owner;
      -- A shop can be sold by changing this one user's address.
      delete from internal.matched_staff
      where store_id = v_store.id and staff_id = v_staff.staff_id and email is distinct from v_staff.email;
    end if;
    perform internal.identify_staff(p_staff);
  end if;
  return exists (select from public.store_shopify_credentials where store_id = v_store.id and not needs_reconnect);
end;
$function$;

CREATE OR REPLACE FUNCTION public.remove_member(p_caller jsonb, p_team jsonb, p_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_member internal.team_members;
  v_is_leaving boolean;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'reader');
  v_team := v_access.team;
  v_member := internal.find_member(v_team.id, internal.person_at(p_email));
  v_is_leaving := v_member.person_id = v_caller.person_id;
  if v_member.status is null or v_member.status = 'removed' then
    perform internal.refuse_non_member(v_team, p_email);
  elsif not v_is_leaving then
    perform internal.require_rank(v_access.role, v_member.role);
  elsif v_member.role = 'owner' then
    perform internal.refuse('OWNER_REQUIRED');
  end if;

  perform internal.end_membership(
    v_team, v_member, case when v_is_leaving then 'member.left' else 'member.removed' end, v_caller.kind, v_caller.name
  );
  return internal.answer(v_caller, jsonb_build_object(
    'email', v_member.email,
    'organization_role', internal.inherited_role(v_team, v_member.person_id)
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.remove_store_domain(p_caller jsonb, p_spellings text[], p_alias text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'admin')).store;
  if internal.proven_store(p_alias) = v_store.id then
    perform internal.refuse('VALIDATION_ERROR', jsonb_build_object(
      'message', p_alias || ' is this shop''s own name at Shopify, so it cannot be removed here.'
    ));
  end if;
  perform internal.forgo_legacy_names(v_store.id, p_alias);
  perform internal.drop_domain(v_store.id, p_alias, 'domain.removed', v_caller.kind, v_caller.name);
  return internal.answer(v_caller, internal.domains_of(v_store.id), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.remove_store_domain(jsonb, text[], text) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.revoke_api_key(p_caller jsonb, p_spellings text[], p_id uuid)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if not internal.revoke_key(v_store.id, p_id, v_caller.kind, v_caller.name) then
    perform internal.refuse('API_KEY_NOT_FOUND');
  end if;
  return internal.answer(v_caller, '{}', v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.save_store(p_store jsonb, p_grant jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_input internal.store_input := jsonb_populate_record(null::internal.store_input, p_store);
  v_store public.stores := internal.lock_shop(v_input.shopify_shop_id, v_input.shop_domains);
  v_grant internal.grant_input := jsonb_populate_record(null::internal.grant_input, p_grant);
  v_is_new boolean := v_store.id is null;
  v_claimant uuid := case
    when v_input.owner_user_id is null then internal.legacy_person(v_store.id, v_input.owner_email)
    else (select id from public.users where auth_user_id = v_input.owner_user_id)
  end;
  v_is_their_store boolean := coalesce(v_store.owner_id = v_claimant, v_store.first_owned_at is null);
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
    perform internal.judge_grant(v_store.id);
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
$function$;

CREATE OR REPLACE FUNCTION public.set_member_role(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_team internal.teams;
  v_member internal.team_members;
begin
  -- An admin manages readers alone, and so has no other role to give them.
  v_team := (internal.authorize_team_change(v_caller, p_team, 'owner')).team;
  v_member := internal.find_member(v_team.id, internal.person_at(p_email));
  if v_member.status is null or v_member.status = 'removed' then
    perform internal.refuse_non_member(v_team, p_email);
  elsif v_member.role = 'owner' then
    perform internal.refuse('OWNER_REQUIRED');
  end if;

  if v_member.role <> p_role then
    perform internal.log_team_change(
      v_team, case v_member.status when 'active' then 'member.role_changed' else 'invitation.role_changed' end,
      v_caller.kind, v_caller.name, jsonb_build_object('email', v_member.email, 'from', v_member.role, 'to', p_role)
    );
    v_member.role := p_role;
    perform internal.put_member(v_team, v_member);
    -- The role is now the owner's gift, whoever sent the link.
    update internal.invitations set sender_id = v_caller.person_id
    where v_team.id in (store_id, organization_id) and person_id = v_member.person_id;
  end if;
  return internal.answer(v_caller, jsonb_build_object(
    'email', v_member.email,
    'role', p_role,
    'organization_role', internal.inherited_role(v_team, v_member.person_id)
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.take_first_key(p_staff jsonb, p_key jsonb)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := internal.lock_shop(null, array[p_staff ->> 'shopify_domain']);
  v_caller internal.caller := internal.identify_staff(p_staff);
begin
  select * into v_store from public.stores where id = v_store.id;
  delete from internal.owed_first_keys
  where shopify_domain = v_store.shopify_domain and (internal.known_staff(p_staff)).account_owner
    and v_caller.email is not null;
  if found and v_store.owner_id = v_caller.person_id
    and not exists (select from internal.store_api_keys where store_id = v_store.id)
  then
    perform internal.add_api_key(v_store.id, v_caller, p_key);
    return true;
  end if;
  return false;
end;
$function$;

CREATE OR REPLACE FUNCTION public.take_over_store(p_caller jsonb, p_keep_team boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store public.stores := internal.lock_shop(null, array[p_caller ->> 'shopify_domain']);
  v_caller internal.caller := internal.admit(p_caller);
  v_staff internal.shopify_staff := internal.known_staff(p_caller);
  v_taken jsonb;
begin
  if not v_staff.account_owner then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS', '{"message": "Only the shop''s account owner can take its store."}');
  elsif v_staff.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED', '{"message": "Verify your email in your Shopify account first."}');
  elsif v_store.id is null then
    perform internal.refuse('STORE_NOT_FOUND', '{"message": "This shop has no store yet. Open the app first."}');
  end if;
  v_caller.person_id := coalesce(v_caller.person_id, internal.person_for(v_staff.email));
  v_taken := internal.take_store(v_store.id, v_caller, 'account_owner', p_keep_team);
  perform internal.match_staff(v_staff, v_store.id);
  return internal.answer(v_caller, v_taken, v_taken ->> 'domain');
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION public.take_over_store(jsonb, boolean) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.transfer_ownership(p_caller jsonb, p_team jsonb, p_email text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_team internal.teams;
  v_heir internal.team_members;
begin
  v_team := (internal.authorize_team_change(v_caller, p_team, 'owner')).team;
  v_heir := internal.find_member(v_team.id, internal.person_at(p_email));
  if v_heir.status is distinct from 'active' then
    perform internal.refuse('MEMBER_NOT_FOUND', jsonb_build_object(
      'message', 'Only a member of this team can become its owner. Invite them, and wait until they have accepted.'
    ));
  end if;

  perform internal.transfer_team(v_team, v_heir.person_id, v_caller.kind, v_caller.name);
  return internal.answer(v_caller, jsonb_build_object('owner_email', v_heir.email), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.verify_partner_nonce(p_caller jsonb, p_spellings text[], p_nonce_hash text, p_token_hash text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_pair internal.partner_pair;
begin
  v_pair := internal.lock_partner_pair(p_caller ->> 'slug', internal.resolve_partner_store(p_caller ->> 'slug', p_spellings));
  return internal.answer(
    v_caller, to_jsonb(internal.complete_partner_handshake(v_pair, p_nonce_hash, p_token_hash, null)), (v_pair.store).domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

-- Released rows now come to refer to people. The triggers would take these moves for changes of access.
alter table public.stores disable trigger user;
alter table public.store_users disable trigger user;
alter table public.organization_users disable trigger user;

create temporary table account as
select id, lower(email) as email, created_at,
  case when email_confirmed_at is not null and row_number() over (
    partition by internal.address_of(email) order by email_confirmed_at is null, is_sso_user, created_at
  ) = 1 then internal.address_of(email) end as address,
  email_confirmed_at is not null as is_confirmed
from auth.users where deleted_at is null and email <> '';
create index on account (id);
create index on account (address);

-- 1. One row for each person. An owner's row with no account goes to the account that its stores follow, or else to
-- the one that has its address.
update public.users set auth_user_id = null where not exists (select from account where id = auth_user_id);
create temporary table former_user as
select person.id, person.created_at, internal.address_of(person.email) as address, person.auth_user_id is not null as was_bound,
  null::uuid as person_id,
  coalesce(
    person.auth_user_id,
    (
      select member.user_id from public.stores as store
      join public.store_users as member on member.store_id = store.id and member.role = 'owner'
      join account on account.id = member.user_id
      where store.owner_id = person.id order by store.created_at limit 1
    ),
    (select id from account where address = internal.address_of(person.email))
  ) as account_id
from public.users as person;

update former_user set person_id = first.person_id
from (
  select id, first_value(id) over (
    partition by coalesce(account_id::text, address) order by was_bound desc, created_at, id
  ) as person_id
  from former_user
) as first
where first.id = former_user.id;
update public.users set auth_user_id = former.account_id, address = case when former.account_id is null then former.address end
from former_user as former where former.id = users.id and former.person_id = former.id;

insert into public.users (email, auth_user_id)
select email, id from account
where (is_confirmed or id in (select user_id from public.store_users union select user_id from public.organization_users))
  and not exists (select from public.users where auth_user_id = account.id);
update public.users set email = account.email, address = account.address from account where account.id = auth_user_id;

-- 2. Memberships. Deleting an account left its rows to the address's next holder. Such a row is known by having been
-- accepted or claimed, or used before the present holder signed up.
create temporary table membership as
select team.*, null::uuid as person_id, null::text as lost_because, false as is_duplicate from (
  select store_id as team_id, store_id, email, user_id, role, status, invited_by, updated_at from public.store_users
  union all
  select organization_id, null, email, user_id, role, status, invited_by, updated_at from public.organization_users
) as team;
create index on membership (team_id, email);

update membership set lost_because = 'their account was deleted, or gave up that address'
where case
  when user_id is not null then not exists (select from account where id = user_id)
  when status <> 'active' then false
  else store_id is null or exists (
    select from public.store_activity as entry
    where entry.store_id = membership.store_id and actor_kind = 'user' and actor = membership.email and (
      action in ('member.joined', 'store.claimed') or entry.created_at < coalesce(
        (select created_at from account where address = internal.address_of(membership.email)), 'infinity'
      )
    )
  )
end;

insert into public.users (email, address)
select distinct on (internal.address_of(email)) email, internal.address_of(email) from membership
where user_id is null and lost_because is null
  and not exists (select from public.users where address = internal.address_of(membership.email));
update membership set person_id = person.id from public.users as person
where lost_because is null and person.auth_user_id = user_id;
update membership set person_id = person.id from public.users as person
where lost_because is null and user_id is null and person.address = internal.address_of(membership.email);

update membership set status = 'removed', updated_at = now(), lost_because = 'they had invited themselves'
where person_id is not null and status <> 'removed' and role <> 'owner' and invited_by = email and exists (
  select from public.store_activity as entry
  where entry.store_id = membership.store_id and action = 'invitation.created'
    and actor = membership.email and details ->> 'email' = membership.email
);

-- Of one person's rows on a team, ownership counts, or else a removal that came after the others, or else the highest.
update membership set
  is_duplicate = true,
  lost_because = case when ranked.kept_status = 'removed' and status = 'active' then 'they were removed under another address' end
from (
  select team_id, email, row_number() over best as position, first_value(status) over best as kept_status
  from (
    select *, max(updated_at) filter (where status <> 'removed') over (partition by team_id, person_id) as granted_at
    from membership where person_id is not null
  ) as known
  window best as (
    partition by team_id, person_id
    order by role = 'owner' desc, (status = 'removed' and updated_at >= granted_at) is true desc, status desc, role desc, email
  )
) as ranked
where (ranked.team_id, ranked.email) = (membership.team_id, membership.email) and ranked.position > 1;

insert into internal.upgrade_doubts (store_id, message)
select store_id, format(
  '%s is no longer %s of %s: %s.', email, case role when 'owner' then 'the owner' when 'admin' then 'an admin' else 'a reader' end,
  coalesce(
    (select shopify_domain from public.stores where id = team_id),
    (select 'the organization ' || slug from public.organizations where id = team_id)
  ),
  lost_because
)
from membership where lost_because is not null and (status = 'active' or person_id is not null);

-- 3. The legacy rows that each store has been given.
create temporary table legacy_shop as
select store_id, unnest(internal.legacy_shop_ids(array_agg(domain))) as shop_id
from public.store_domains where is_proven group by store_id;

insert into internal.applied_legacy_members
select distinct on (membership.store_id, internal.address_of(email)) membership.store_id, internal.address_of(email), person_id
from (
  select store_id, internal.clean_email(owner_email) as email from legacy_shop join public.shops on shops.id = shop_id
  union
  select store_id, internal.clean_email(email) from legacy_shop join public.shop_users using (shop_id)
) as legacy
join membership using (store_id, email);

insert into internal.applied_legacy_names
select distinct store_id, domain
from legacy_shop join public.shops on shops.id = shop_id,
  unnest(internal.legacy_aliases(allowed_domains)) as typed, internal.ascii_domain(internal.clean_domain(typed)) as domain
where domain ~ '^[a-z0-9-]+(\.[a-z0-9-]+)*\.[a-z][a-z0-9-]*$';

-- A name that came from neither the legacy tables, finalize nor an operator was the shop's primary domain. The daily
-- check proves the rest.
update public.store_domains set primary_at = created_at
where (store_id, domain) in (
  select distinct on (store.id) store.id, name.domain
  from public.stores as store join public.store_domains as name on name.store_id = store.id
  where store.disconnected_at is null and not name.is_proven and name.domain <> store.domain
    and not exists (select from internal.applied_legacy_names where store_id = store.id and domain = name.domain)
    and not exists (select from public.store_activity where store_id = store.id and action = 'store.domain_changed')
  order by store.id, name.created_at desc
);

-- 4. Keys. Only owners make them, so a key is the present owner's unless the store has been transferred since.
update internal.store_api_keys as key set maker_id = (
  select (array_agg(distinct member.person_id))[1]
  from membership as member
  left join public.users as person on person.id = member.person_id
  left join lateral (
    select details ->> 'from' as email from public.store_activity
    where store_id = key.store_id and action = 'store.transferred' and created_at > key.created_at
    order by id limit 1
  ) as transfer on true
  where member.team_id = key.store_id and case
    when transfer.email is null then member.role = 'owner'
    else array[member.email, person.email] && array[key.created_by, transfer.email]
  end
  having count(distinct coalesce(member.person_id::text, member.email)) = 1
)
where created_by is not null;

with ended as (
  delete from internal.store_api_keys as key
  where created_by is not null and not exists (
    select from membership
    where team_id = key.store_id and person_id = key.maker_id and not is_duplicate and status = 'active'
      and (role > 'reader' or key.access = 'read_only')
  )
  returning *
), logged as (
  insert into public.store_activity (store_id, action, actor_kind, details)
  select store_id, 'api_key.revoked', 'system', jsonb_build_object('id', id, 'name', name) from ended
)
insert into internal.upgrade_doubts (store_id, message)
select store_id, format(
  'The API key "%s" of %s was revoked: %s, who made it, is not known to be on the team.', ended.name, shopify_domain, created_by
)
from ended join public.stores on stores.id = store_id;

-- 5. Invitations and handshakes.
update internal.invitations as invitation set
  person_id = (
    select person_id from membership
    where team_id = coalesce(invitation.store_id, organization_id) and email = invitation.email
      and status = 'pending' and not is_duplicate
  ),
  sender_id = (select id from public.users where auth_user_id = inviter_id);
delete from internal.invitations where person_id is null or sender_id is null;
update internal.partner_connections set begun_by_id = person.id from public.users as person
where nonce_hash is not null and person.address = internal.address_of(begun_by);

-- 6. Write the memberships back.
update public.store_users as own set
  person_id = person.id, status = member.status, updated_at = member.updated_at,
  user_id = case member.status when 'active' then person.auth_user_id else own.user_id end,
  email = case member.status when 'removed' then own.email else person.email end
from membership as member join public.users as person on person.id = member.person_id
where (member.team_id, member.email) = (own.store_id, own.email) and not member.is_duplicate;
update public.organization_users as own set
  person_id = person.id,
  user_id = case member.status when 'active' then person.auth_user_id else own.user_id end,
  email = case member.status when 'removed' then own.email else person.email end
from membership as member join public.users as person on person.id = member.person_id
where (member.team_id, member.email) = (own.organization_id, own.email) and not member.is_duplicate;
delete from public.store_users where person_id is null;
delete from public.organization_users where person_id is null;

-- 7. Owners and licences. A licence that was set beats an automatic one, and of two that were set, the lesser stays.
update public.licenses set set_at = created_at where tier <> 'starter' or expires_at is not null;
-- That of a deleted account does not pass to the next holder of its address.
with ended as (
  delete from public.licenses using (
    select owner_id, min(email) as email from public.stores join membership on store_id = id and role = 'owner'
    group by owner_id having count(person_id) = 0
  ) as gone
  where user_id = gone.owner_id and exists (select from former_user where id = user_id and not was_bound)
  returning email, set_at
)
insert into internal.upgrade_doubts (message)
select format('The licence of %s has ended, since their account was deleted.', email) from ended where set_at is not null;
create temporary table offered_license as
select holder.person_id, license.tier, license.expires_at, license.created_at, license.set_at
from (
  select id, person_id from former_user
  union
  select owner_id, person_id from public.stores join public.store_users on store_id = id and role = 'owner'
) as holder
join public.licenses as license on license.user_id = holder.id;

insert into public.licenses (user_id, tier, expires_at, created_at, set_at)
select distinct on (person_id) * from offered_license order by person_id, set_at is null, expires_at nulls last, tier
on conflict (user_id) do update set tier = excluded.tier, expires_at = excluded.expires_at, set_at = excluded.set_at;
insert into internal.upgrade_doubts (message)
select format('%s had several licences, and keeps the one that ends first.', internal.email_of(person_id))
from offered_license where set_at is not null
group by person_id having count(distinct (tier, expires_at)) > 1;

update public.stores set
  first_owned_at = case when owner_id is not null then created_at end,
  owner_id = (select person_id from public.store_users where store_id = id and role = 'owner'),
  settled_address = case when redacted_at is not null then '' else internal.address_of(shop_email) end;
delete from public.users using former_user where former_user.id = users.id and former_user.person_id <> former_user.id;
select internal.take_out_store(id, 'system', null) from public.stores as store
where organization_id is not null and owner_id is not null and not exists (
  select from public.organization_users
  where organization_id = store.organization_id and person_id = store.owner_id and status = 'active'
);

-- 8. A store that was installed again after a redaction may have been sold, and nobody has been asked.
with doubted as (
  update public.stores as store set settled_address = ''
  where owner_id is not null and redacted_at is null
    and not exists (select from public.users where id = owner_id and address = store.settled_address)
    and (
      select action from public.store_activity
      where store_id = store.id and (action = 'store.redacted' or action = 'store.transferred' and actor_kind = 'operator')
      order by id desc limit 1
    ) = 'store.redacted'
  returning id, shopify_domain
), held as (
  update public.store_shopify_credentials set is_held = true
  where store_id in (select id from doubted) and token_kind <> 'custom_app'
  returning store_id, shopify_domain
)
insert into internal.upgrade_doubts (store_id, message)
select store_id, format('%s is held: it was installed again after a redaction, by a shop whose address is not its owner''s.', shopify_domain)
from held;

insert into internal.retention (table_name) values ('internal.upgrade_doubts');
drop table account, former_user, membership, legacy_shop, offered_license;
set constraints all immediate;
alter table public.stores enable trigger user;
alter table public.store_users enable trigger user;
alter table public.organization_users enable trigger user;

alter table public.store_users alter column person_id set not null;
alter table public.organization_users alter column person_id set not null;
alter table internal.invitations
  alter column person_id set not null, alter column sender_id set not null, drop column email, drop column inviter_id;
alter table internal.partner_connections drop column begun_by;
alter table internal.store_api_keys drop column created_by;

-- `localhost` is no longer a shop's bare name.
reindex index public.shops_clean_shop_domain;
reindex index public.shop_credentials_clean_shop_domain;

ALTER TABLE "internal"."applied_legacy_members" ADD CONSTRAINT "applied_legacy_members_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE SET NULL;

ALTER TABLE "internal"."applied_legacy_members" ADD CONSTRAINT "applied_legacy_members_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "internal"."applied_legacy_names" ADD CONSTRAINT "applied_legacy_names_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_organization_id_person_id_key" UNIQUE (organization_id, person_id);

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_sender_id_fkey" FOREIGN KEY (sender_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_store_id_person_id_key" UNIQUE (store_id, person_id);

ALTER TABLE "internal"."matched_staff" ADD CONSTRAINT "matched_staff_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "internal"."matched_staff" ADD CONSTRAINT "matched_staff_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "internal"."partner_connections" ADD CONSTRAINT "partner_connections_begun_by_id_fkey" FOREIGN KEY (begun_by_id) REFERENCES public.users(id) ON DELETE SET NULL;

ALTER TABLE "internal"."store_api_keys" ADD CONSTRAINT "store_api_keys_maker_id_fkey" FOREIGN KEY (maker_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "internal"."upgrade_doubts" ADD CONSTRAINT "upgrade_doubts_store_id_fkey" FOREIGN KEY (store_id) REFERENCES public.stores(id) ON DELETE CASCADE;

ALTER TABLE "public"."organization_users" ADD CONSTRAINT "organization_users_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "public"."organization_users" ADD CONSTRAINT "organization_users_pkey" PRIMARY KEY (organization_id, person_id);

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_organization_id_person_id_fkey" FOREIGN KEY (organization_id, person_id) REFERENCES public.organization_users(organization_id, person_id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE "public"."store_domains" ADD CONSTRAINT "store_domains_domain_check" CHECK (((domain ~ '^[a-z0-9-]+(\.[a-z0-9-]+)+$'::text) OR (domain = 'localhost'::text)));

ALTER TABLE "public"."store_domains" ADD CONSTRAINT "store_domains_pkey" PRIMARY KEY (store_id, domain);

ALTER TABLE "public"."store_users" ADD CONSTRAINT "store_users_person_id_fkey" FOREIGN KEY (person_id) REFERENCES public.users(id) ON DELETE CASCADE;

ALTER TABLE "public"."store_users" ADD CONSTRAINT "store_users_pkey" PRIMARY KEY (store_id, person_id);

ALTER TABLE "internal"."invitations" ADD CONSTRAINT "invitations_store_id_person_id_fkey" FOREIGN KEY (store_id, person_id) REFERENCES public.store_users(store_id, person_id) ON UPDATE CASCADE ON DELETE CASCADE;

ALTER TABLE "public"."stores" ADD CONSTRAINT "stores_id_domain_fkey" FOREIGN KEY (id, domain) REFERENCES public.store_domains(store_id, domain) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE "public"."stores" ADD CONSTRAINT "stores_id_shopify_domain_fkey" FOREIGN KEY (id, shopify_domain) REFERENCES public.store_domains(store_id, domain) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE "public"."users" ADD CONSTRAINT "users_address_key" UNIQUE (address);

CREATE VIEW "internal"."connections" WITH (security_invoker=true) AS  SELECT store.id AS store_id,
    store.domain,
    store.shopify_domain,
    store.name,
    (credentials.store_id IS NOT NULL) AS connected,
    COALESCE(credentials.needs_reconnect, false) AS needs_reconnect,
    credentials.last_validated_at,
    COALESCE(credentials.is_held, false) AS held
   FROM (public.stores store
     LEFT JOIN public.store_shopify_credentials credentials ON ((credentials.store_id = store.id)));;

CREATE VIEW "internal"."store_memberships" WITH (security_invoker=true) AS  SELECT store_users.store_id,
    store_users.person_id,
    store_users.role,
    store_users.status
   FROM public.store_users
UNION ALL
 SELECT store.id AS store_id,
    member.person_id,
    LEAST(member.role, 'admin'::public.member_role) AS role,
    member.status
   FROM (public.organization_users member
     JOIN public.stores store USING (organization_id));;

CREATE VIEW "internal"."team_members" WITH (security_invoker=true) AS  SELECT store_users.store_id AS team_id,
    store_users.person_id,
    store_users.email,
    store_users.role,
    store_users.status,
    store_users.invited_by,
    store_users.updated_at
   FROM public.store_users
UNION ALL
 SELECT organization_users.organization_id AS team_id,
    organization_users.person_id,
    organization_users.email,
    organization_users.role,
    organization_users.status,
    organization_users.invited_by,
    organization_users.updated_at
   FROM public.organization_users;;

CREATE OR REPLACE FUNCTION internal.end_membership(p_team internal.teams, p_member internal.team_members, p_action text, p_actor_kind public.actor_kind, p_actor text)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  perform internal.log_team_change(
    p_team, case p_member.status when 'pending' then 'invitation.revoked' else p_action end, p_actor_kind, p_actor,
    jsonb_build_object('email', p_member.email)
  );
  p_member.role := least(p_member.role, 'admin');
  p_member.status := 'removed';
  perform internal.put_member(p_team, p_member);
end;
$function$;

CREATE OR REPLACE FUNCTION internal.find_member(p_team_id uuid, p_person_id uuid)
 RETURNS internal.team_members
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
declare
  v_member internal.team_members;
begin
  select * into v_member from internal.team_members where team_id = p_team_id and person_id = p_person_id;
  return v_member;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.outranks(p_one internal.team_members, p_other internal.team_members)
 RETURNS boolean
 LANGUAGE sql
 IMMUTABLE
 SET search_path TO ''
RETURN CASE WHEN ('owner'::public.member_role = ANY (ARRAY[(p_one).role, (p_other).role])) THEN ((p_one).role = 'owner'::public.member_role) WHEN ((p_one).status = 'removed'::public.member_status) THEN ((p_one).updated_at >= (p_other).updated_at) WHEN ((p_other).status = 'removed'::public.member_status) THEN ((p_one).updated_at > (p_other).updated_at) ELSE (ROW((p_one).status, (p_one).role) > ROW((p_other).status, (p_other).role)) END;

CREATE OR REPLACE FUNCTION internal.put_member(p_team internal.teams, p_member internal.team_members)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
begin
  execute format(
    $query$
      insert into public.%1$s_users (%1$s_id, person_id, role, status, invited_by) values ($1, $2, $3, $4, $5)
      on conflict (%1$s_id, person_id) do update set role = $3, status = $4, invited_by = $5, updated_at = now()
    $query$,
    p_team.kind
  ) using p_team.id, p_member.person_id, p_member.role, p_member.status, p_member.invited_by;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.team_roster(p_team internal.teams)
 RETURNS SETOF internal.team_members
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return query
  with own as not materialized (select * from internal.team_members where team_id = p_team.id and status <> 'removed')
  select * from own
  union all
  select team_id, person_id, email, least(role, 'admin'), status, invited_by, updated_at
  from internal.team_members as inherited
  where team_id = p_team.organization_id and status = 'active'
    and not exists (select from own where own.person_id = inherited.person_id);
end;
$function$;

CREATE INDEX applied_legacy_members_by_person ON internal.applied_legacy_members USING btree (person_id);

CREATE INDEX invitations_by_sender ON internal.invitations USING btree (sender_id);

CREATE INDEX matched_staff_by_person ON internal.matched_staff USING btree (person_id);

CREATE INDEX partner_connections_by_person ON internal.partner_connections USING btree (begun_by_id) WHERE (begun_by_id IS NOT NULL);

CREATE INDEX store_api_keys_by_maker ON internal.store_api_keys USING btree (maker_id);

CREATE INDEX upgrade_doubts_by_store ON internal.upgrade_doubts USING btree (store_id);

CREATE INDEX organization_users_by_person ON public.organization_users USING btree (person_id);

CREATE INDEX store_domains_by_name ON public.store_domains USING btree (domain);

CREATE UNIQUE INDEX store_domains_proven ON public.store_domains USING btree (domain) WHERE is_proven;

CREATE INDEX store_users_by_person ON public.store_users USING btree (person_id);

CREATE TRIGGER kustomizer_account_changed AFTER INSERT OR UPDATE ON auth.users FOR EACH ROW EXECUTE FUNCTION internal.follow_account();

CREATE TRIGGER kustomizer_account_deleted BEFORE DELETE ON auth.users FOR EACH ROW EXECUTE FUNCTION internal.follow_account();

CREATE TRIGGER copy_person BEFORE INSERT OR UPDATE OF person_id, status ON public.organization_users FOR EACH ROW EXECUTE FUNCTION internal.copy_person();

CREATE TRIGGER end_invitation AFTER UPDATE OF status ON public.organization_users FOR EACH ROW WHEN (((new.status <> old.status) AND (new.status <> 'pending'::public.member_status))) EXECUTE FUNCTION internal.end_invitation('organization_id');

CREATE TRIGGER copy_person BEFORE INSERT OR UPDATE OF person_id, status ON public.store_users FOR EACH ROW EXECUTE FUNCTION internal.copy_person();

CREATE TRIGGER end_invitation AFTER UPDATE OF status ON public.store_users FOR EACH ROW WHEN (((new.status <> old.status) AND (new.status <> 'pending'::public.member_status))) EXECUTE FUNCTION internal.end_invitation('store_id');

CREATE TRIGGER doubt_account_owner AFTER UPDATE OF shop_email ON public.stores FOR EACH ROW WHEN ((old.shop_email <> new.shop_email)) EXECUTE FUNCTION internal.doubt_account_owner();

CREATE TRIGGER doubt_primary_domain AFTER UPDATE OF disconnected_at ON public.stores FOR EACH ROW WHEN ((new.disconnected_at IS NOT NULL)) EXECUTE FUNCTION internal.doubt_primary_domain();

CREATE TRIGGER end_claims AFTER UPDATE OF last_uninstall_at ON public.stores FOR EACH ROW EXECUTE FUNCTION internal.end_claims();

CREATE TRIGGER judge_late_address AFTER UPDATE OF shop_email ON public.stores FOR EACH ROW WHEN (((old.shop_email IS NULL) AND (new.shop_email IS NOT NULL))) EXECUTE FUNCTION internal.judge_late_address();

CREATE TRIGGER copy_to_teams AFTER UPDATE ON public.users FOR EACH ROW WHEN (((old.email IS DISTINCT FROM new.email) OR (old.auth_user_id IS DISTINCT FROM new.auth_user_id))) EXECUTE FUNCTION internal.copy_person_to_teams();

CREATE POLICY "Users read their licence" ON "public"."licenses" FOR SELECT TO "authenticated" USING ((user_id = ( SELECT internal.my_person_id() AS my_person_id)));

CREATE POLICY "Users read themselves" ON "public"."users" FOR SELECT TO "authenticated" USING ((id = ANY (ARRAY( SELECT licenses.user_id
   FROM public.licenses))));

REVOKE ALL ON FUNCTION "internal"."add_typed_domain"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."add_typed_domains"(uuid, text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."address_of"(text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "internal"."address_of"(text) TO "service_role";

REVOKE ALL ON FUNCTION "internal"."apply_legacy_members"(uuid, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."apply_legacy_names"(uuid, text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."ascii_domain"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."bind_account"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."can_be_canonical"(uuid, text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."copy_person"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."copy_person_to_teams"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."create_store"(internal.store_input) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."describe_invitation"(internal.invitations, public.member_role) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."domains_of"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."doubt_account_owner"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."doubt_primary_domain"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."drop_domain"(uuid, text, text, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."email_of"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."end_all_partners"(uuid, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."end_membership"(internal.teams, internal.team_members, text, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."find_member"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."follow_account"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."forget_person"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."forgo_legacy_names"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."has_legacy_owner"(public.stores) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."has_team"(public.stores) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."identify_user"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."inherited_role"(internal.teams, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."invitation_status"(internal.invitations, public.member_role) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_banned"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_held"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."is_in_known_hands"(public.stores) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."judge_grant"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."judge_late_address"() FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_person"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."list_stores"(text, text, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lock_domains"(text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lock_partner_pair"(text, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."lock_teams_of"(uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."log_team_change"(internal.teams, text, public.actor_kind, text, jsonb) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."match_staff"(internal.shopify_staff, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."merge_licenses"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."merge_memberships"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."merge_people"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."my_person_id"() FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "internal"."my_person_id"() TO "authenticated";

REVOKE ALL ON FUNCTION "internal"."only_store"(text, uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."organization_role"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."outranks"(internal.team_members, internal.team_members) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."person_at"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."person_for"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."prove_domains"(uuid, text[], text, timestamp with time zone) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."proven_store"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."punycode"(text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."put_member"(internal.teams, internal.team_members) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."redact_people"(public.stores) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."refuse_if_banned"(uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."remove_team"(uuid, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."require_room"(text, bigint, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."resolve_partner_store"(text, text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."resolve_requested_store"(text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."resolve_store_for"(internal.caller, text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."revoke_key"(uuid, uuid, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."save_domains"(internal.store_input, timestamp with time zone, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."save_team"(public.stores, internal.store_input, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."set_owner"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."settle_ownership"(uuid, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."standing_role"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."store_roles"(uuid, uuid) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."stores_that_typed"(text[], uuid[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."stores_with_legacy_name"(text[]) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."take_free_store"(uuid, internal.caller, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."take_store"(uuid, internal.caller, text, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."team_roster"(internal.teams) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."transfer_organization"(text, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."transfer_store"(uuid, text, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."transfer_team"(internal.teams, uuid, public.actor_kind, text) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."trim_removed_members"(internal.teams, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."add_store_domain"(jsonb, text[], text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."add_store_domain"(jsonb, text[], text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."claim_store"(jsonb, text, boolean, boolean) TO "service_role";

REVOKE ALL ON FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text, text, text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."record_validation"(uuid, timestamp with time zone, text, text[], text, text, text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."remove_store_domain"(jsonb, text[], text) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."remove_store_domain"(jsonb, text[], text) TO "service_role";

REVOKE ALL ON FUNCTION "public"."take_over_store"(jsonb, boolean) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."take_over_store"(jsonb, boolean) TO "service_role";

CREATE INDEX shop_users_by_address ON public.shop_users USING btree (internal.address_of(internal.clean_email(email)));

CREATE INDEX shops_by_owner_address ON public.shops USING btree (internal.address_of(internal.clean_email(owner_email)));

CREATE INDEX stores_unowned_by_shop_email ON public.stores USING btree (internal.address_of(shop_email)) WHERE (first_owned_at IS NULL);

RESET check_function_bodies;
