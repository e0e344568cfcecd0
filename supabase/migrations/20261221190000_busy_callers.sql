SET check_function_bodies = off;

ALTER TABLE "internal"."rate_limits" DROP CONSTRAINT "rate_limits_pkey";

DROP FUNCTION "internal"."admit"(jsonb);

DROP FUNCTION "internal"."count_request"(text, integer);

DROP FUNCTION "internal"."count_use"(text, interval);

DROP FUNCTION "public"."prune_expired"(integer);

ALTER TABLE "internal"."rate_limits" ADD COLUMN "lane" integer NOT NULL DEFAULT 0;

CREATE OR REPLACE FUNCTION internal.admit(p_caller jsonb, p_in_turn boolean DEFAULT true)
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
  -- A request that calls again brings its `rate` along, and is not counted again.
  v_caller.rate := coalesce(
    p_caller -> 'rate', internal.count_request(v_caller.rate_key, (p_caller ->> 'rate_limit')::integer, p_in_turn)
  );
  return v_caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.count_request(p_rate_key text, p_limit integer, p_in_turn boolean)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  c_counted_in_turn constant integer := 50;
  v_turn bigint := hashtextextended('rate:' || p_rate_key, 0);
  v_has_turn boolean := pg_try_advisory_xact_lock(v_turn);
  v_used bigint;
  v_ends_at timestamptz;
  v_rate jsonb;
begin
  loop
    select coalesce(sum(requests), 0), coalesce(min(expires_at), now() + interval '1 minute') into v_used, v_ends_at
    from internal.rate_limits where rate_key = p_rate_key and expires_at > now();
    exit when v_has_turn or v_used >= p_limit or (not p_in_turn and p_limit - v_used > c_counted_in_turn);
    perform pg_advisory_xact_lock(v_turn);
    v_has_turn := true;
  end loop;

  v_rate := jsonb_build_object(
    'limit', p_limit, 'remaining', greatest(p_limit - v_used - 1, 0), 'reset', ceil(extract(epoch from v_ends_at))
  );
  if v_used >= p_limit then
    perform internal.refuse('RATE_LIMIT_EXCEEDED', jsonb_build_object(
      'rate', v_rate, 'retry_after', least(ceil(extract(epoch from v_ends_at - now())), 60)
    ));
  end if;
  perform internal.count_use(p_rate_key, v_ends_at, case when v_has_turn then 0 else pg_backend_pid() end);
  return v_rate;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.count_use(p_rate_key text, p_ends_at timestamp with time zone, p_lane integer DEFAULT 0)
 RETURNS integer
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_requests integer;
begin
  insert into internal.rate_limits as used values (p_rate_key, 1, p_ends_at, p_lane)
  on conflict (rate_key, lane) do update set
    requests = case when used.expires_at > now() then used.requests + 1 else 1 end,
    expires_at = case when used.expires_at > now() then used.expires_at else excluded.expires_at end
  returning requests into v_requests;
  return v_requests;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.end_lease(p_lease jsonb, p_after_seconds integer)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set
    interrupted_request = null,
    lease_id = nullif(lease_id, v_own.lease_id),
    expires_at = case when lease_id = v_own.lease_id then now() + make_interval(secs => p_after_seconds) else expires_at end
  where (store_id, entry_key) = (v_own.store_id, v_own.entry_key);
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

  -- Once a minute at most, so that most requests have nothing to flush to disk, and none waits for another.
  if coalesce(v_key.last_used_at < now() - interval '1 minute', true) then
    update internal.store_api_keys set last_used_at = now() where id = (
      select id from internal.store_api_keys where id = v_key.id and last_used_at is not distinct from v_key.last_used_at
      for no key update skip locked
    );
  end if;
  return row(
    'api_key', 'key:' || v_key.id, v_key.name, null, null, v_key.store_id,
    case v_key.access when 'read_write' then 'admin' else 'reader' end, null, null
  )::internal.caller;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.keep_activity()
 RETURNS trigger
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
begin
  if tg_op = 'DELETE' and (
    old.created_at < nullif(current_setting('kustomizer.prune_activity_before', true), '')::timestamptz
    or not exists (select from public.stores where id = old.store_id)
  ) then
    return old;
  end if;
  -- The one change allowed: a redacted store forgets people, as the actor or among the details.
  if tg_op = 'UPDATE' and (new.actor is null or new.actor = old.actor) and new.details <@ old.details
    and to_jsonb(new) - '{actor,details}'::text[] = to_jsonb(old) - '{actor,details}'::text[]
    and exists (select from public.stores where id = old.store_id and redacted_at is not null)
  then
    return new;
  end if;
  raise insufficient_privilege using message = 'The activity log is append-only. Its rows go only with their store, or by ACTIVITY_RETENTION_DAYS.';
end;
$function$;

CREATE OR REPLACE FUNCTION internal.lease_entry(p_store_id uuid, p_caller internal.caller, p_entry jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_lease internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_entry);
  v_latest internal.entry_versions;
  v_was_interrupted boolean;
begin
  v_lease.store_id := p_store_id;
  v_lease.request := encode(sha256(convert_to(p_caller.rate_key || (p_entry ->> 'digest'), 'UTF8')), 'hex');
  v_lease.expires_at := now() + make_interval(secs => (p_entry ->> 'seconds')::integer);
  if not internal.take_entry(v_lease) then return null; end if;

  select (interrupted_request = request) is true into v_was_interrupted from internal.entry_leases
  where store_id = p_store_id and entry_key = v_lease.entry_key;
  select id, revision into v_latest.id, v_latest.revision from internal.entry_versions
  where store_id = p_store_id and entry_key = v_lease.entry_key order by id desc limit 1;
  return jsonb_build_object(
    'request', v_lease.request,
    'revision', v_latest.revision,
    'was_interrupted', v_was_interrupted,
    'latest', (select metaobject from internal.entry_versions where v_was_interrupted and id = v_latest.id and action <> 'deleted'),
    -- Once the entry has been back at the request's base, the same words may be a new request.
    'answer', (
      select metaobject from internal.entry_versions as answered
      where store_id = p_store_id and entry_key = v_lease.entry_key and request = v_lease.request
        and p_entry ? 'base' and created_at > now() - interval '1 hour'
        and not exists (
          select from internal.entry_versions
          where store_id = p_store_id and entry_key = v_lease.entry_key and id > answered.id
            and revision is not distinct from p_entry ->> 'base'
        )
      order by id desc limit 1
    )
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_shops(p_ids bigint[])
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
 SET enable_seqscan TO 'off'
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

CREATE OR REPLACE FUNCTION internal.name_on_team(p_team_id uuid, p_person_id uuid)
 RETURNS text
 LANGUAGE plpgsql
 STABLE STRICT
 SET search_path TO ''
 SET plan_cache_mode TO 'auto'
AS $function$
begin
  return (
    select name from public.users
    where id = p_person_id and name is not null and internal.standing_role(p_team_id, p_person_id) is not null
  );
end;
$function$;

CREATE OR REPLACE FUNCTION internal.oldest_activity(p_before timestamp with time zone, p_limit integer)
 RETURNS bigint[]
 LANGUAGE sql
 STABLE
 SET search_path TO ''
RETURN ARRAY(SELECT first.id FROM (SELECT store_activity.id, store_activity.created_at FROM public.store_activity ORDER BY store_activity.id LIMIT oldest_activity.p_limit) first WHERE (first.created_at < oldest_activity.p_before));

CREATE OR REPLACE FUNCTION internal.prune_activity(p_before timestamp with time zone, p_limit integer)
 RETURNS integer
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_ids bigint[] := internal.oldest_activity(p_before, p_limit);
  v_count integer;
begin
  -- For `keep_activity`, until the commit.
  perform set_config('kustomizer.prune_activity_before', p_before::text, true);
  delete from public.store_activity
  where id = any (array(select id from public.store_activity where id = any (v_ids) for update skip locked));
  get diagnostics v_count = row_count;
  return v_count;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.redact_people(p_store public.stores)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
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
  if v_ids <> '{}' then return internal.only_store(p_spellings[1], v_ids); end if;
  -- Someone who was removed, or is only invited, is told so. Such a store does not stand in the way of another.
  return (internal.stores_that_typed(p_spellings, array(select store_id from internal.store_roles(p_caller.person_id))))[1];
end;
$function$;

CREATE OR REPLACE FUNCTION internal.stores_that_typed(p_spellings text[], p_among uuid[] DEFAULT NULL::uuid[])
 RETURNS uuid[]
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
 SET plan_cache_mode TO 'force_generic_plan'
 SET enable_seqscan TO 'off'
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
  -- The lookups below cost most, and could add nothing here.
  if p_among <@ v_ids or p_spellings[1] = 'localhost' then return v_ids; end if;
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
  v_sender public.users;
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

  select * into v_sender from public.users where id = v_caller.person_id;
  v_member := row(v_team.id, v_person_id, null, p_role, 'pending', v_sender.email, null, v_sender.id, now());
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
    'invited_by', v_sender.email,
    'invited_by_name', v_sender.name,
    'may_mail', internal.count_use('mail:' || coalesce(v_sender.auth_user_id, v_sender.id), now() + interval '1 day') <= c_mails_per_day
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.open_store(p_caller jsonb, p_spellings text[], p_role public.member_role, p_with_credentials boolean, p_entry jsonb DEFAULT NULL::jsonb)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_caller internal.caller := internal.admit(p_caller, p_in_turn => false);
  v_access internal.access;
  v_stored public.store_shopify_credentials;
  v_license jsonb;
  v_credentials jsonb;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  select * into v_stored from public.store_shopify_credentials where store_id = (v_access.store).id;
  if v_stored.is_held then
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
  v_credentials := case when p_with_credentials then internal.credentials_json(v_stored) end;

  return internal.answer(v_caller, jsonb_build_object(
    'id', (v_access.store).id,
    'domain', (v_access.store).domain,
    'shopify_domain', (v_access.store).shopify_domain,
    'role', v_access.role,
    'license', v_license,
    'actor', jsonb_build_object('kind', v_caller.kind, 'name', v_caller.name, 'key', v_caller.rate_key, 'id', v_caller.person_id),
    -- For the last release's functions alone, which then send the saved entry to `record_metaobject_save`.
    'syncs', true,
    'entry', case when p_entry is not null and v_credentials is not null then
      internal.lease_entry((v_access.store).id, v_caller, p_entry)
    end,
    'credentials', v_credentials
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

CREATE OR REPLACE FUNCTION public.prune_expired(p_limit integer, p_activity_days integer DEFAULT NULL::integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_activity_before timestamptz := now() - make_interval(days => p_activity_days);
  v_rule internal.retention;
  v_expired text;
  v_count integer;
  v_pruned integer := 0;
  v_remaining integer := 0;
begin
  -- First, since requests may wait for the rows that are deleted after it.
  if v_activity_before is not null then
    v_pruned := internal.prune_activity(v_activity_before, p_limit);
    v_remaining := cardinality(internal.oldest_activity(v_activity_before, p_limit));
  end if;
  for v_rule in select * from internal.retention loop
    v_expired := format('select ctid from %s where expires_at < now() - $1 limit $2', v_rule.table_name::regclass);
    execute format(
      'delete from %s where ctid = any (array(%s for update skip locked))', v_rule.table_name::regclass, v_expired
    ) using v_rule.keep_for, p_limit;
    get diagnostics v_count = row_count;
    v_pruned := v_pruned + v_count;

    if v_count = p_limit then
      execute format('select count(*) from (%s) as expired', v_expired) into v_count using v_rule.keep_for, p_limit;
      v_remaining := v_remaining + v_count;
    end if;
  end loop;
  return jsonb_build_object('pruned', v_pruned, 'remaining', v_remaining);
end;
$function$;

REVOKE ALL ON FUNCTION public.prune_expired(integer, integer) FROM anon, authenticated, service_role;

CREATE OR REPLACE FUNCTION public.record_entry_change(p_lease jsonb, p_actor jsonb, p_details jsonb, p_version jsonb, p_is_unchanged boolean, p_found_deleted boolean, p_after_seconds integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  v_store_id uuid := p_lease ->> 'store_id';
  v_actor_kind public.actor_kind := p_actor ->> 'kind';
  v_is_deletion boolean := p_version ->> 'action' = 'deleted';
begin
  perform internal.log_activity(
    v_store_id, case when v_is_deletion then 'metaobject.deleted' else 'metaobject.saved' end, v_actor_kind,
    p_actor ->> 'name', p_details
  );
  -- Only now, since a type that the token cannot reach looks like a deletion until a write succeeds.
  if p_found_deleted then
    perform internal.add_version(
      to_jsonb(latest) - '{actor,actor_id,status,revision,request}'::text[] || '{"action": "deleted", "actor_kind": "shopify"}'
    )
    from (
      select * from internal.entry_versions where store_id = v_store_id and entry_key = p_lease ->> 'entry_key'
      order by id desc limit 1
    ) as latest;
  end if;
  if not p_is_unchanged then
    perform internal.add_version(
      p_version || p_lease || jsonb_build_object('actor_kind', v_actor_kind, 'actor', p_actor -> 'name', 'actor_id', p_actor -> 'id')
    );
  end if;
  perform internal.end_lease(p_lease, p_after_seconds);
  return to_jsonb(internal.queue_change(
    v_store_id, case when v_is_deletion then p_details::text else p_version ->> 'metaobject' end, p_actor ->> 'key', v_is_deletion
  ));
end;
$function$;

CREATE OR REPLACE FUNCTION public.release_entry(p_lease jsonb, p_may_have_written boolean, p_after_seconds integer)
 RETURNS void
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases
  set lease_id = case when p_may_have_written then lease_id end, expires_at = now() + make_interval(secs => p_after_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
end;
$function$;

CREATE OR REPLACE FUNCTION public.renew_entry_lease(p_lease jsonb, p_seconds integer)
 RETURNS boolean
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
 SET enable_seqscan TO 'off'
AS $function$
declare
  v_own internal.entry_leases := jsonb_populate_record(null::internal.entry_leases, p_lease);
begin
  update internal.entry_leases set expires_at = now() + make_interval(secs => p_seconds)
  where (store_id, entry_key, lease_id) = (v_own.store_id, v_own.entry_key, v_own.lease_id);
  return found;
end;
$function$;

ALTER TABLE "internal"."rate_limits" ADD CONSTRAINT "rate_limits_pkey" PRIMARY KEY (rate_key, lane);

REVOKE ALL ON FUNCTION "internal"."admit"(jsonb, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."count_request"(text, integer, boolean) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."count_use"(text, timestamp with time zone, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."end_lease"(jsonb, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."oldest_activity"(timestamp with time zone, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."prune_activity"(timestamp with time zone, integer) FROM PUBLIC;

REVOKE ALL ON FUNCTION "public"."prune_expired"(integer, integer) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "public"."prune_expired"(integer, integer) TO "service_role";

RESET check_function_bodies;
