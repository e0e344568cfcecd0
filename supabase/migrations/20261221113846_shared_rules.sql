DROP FUNCTION "internal"."take_mail_allowance"(uuid, integer);

CREATE OR REPLACE FUNCTION internal.count_request(p_rate_key text, p_limit integer)
 RETURNS jsonb
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_window internal.rate_limits := internal.count_use(p_rate_key, '1 minute');
  v_rate jsonb;
begin
  v_rate := jsonb_build_object(
    'limit', p_limit,
    'remaining', greatest(p_limit - v_window.requests, 0),
    'reset', ceil(extract(epoch from v_window.expires_at))
  );
  if v_window.requests > p_limit then
    perform internal.refuse('RATE_LIMIT_EXCEEDED', jsonb_build_object(
      'rate', v_rate,
      'retry_after', least(ceil(extract(epoch from v_window.expires_at - now())), 60)
    ));
  end if;
  return v_rate;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.count_use(p_rate_key text, p_window interval)
 RETURNS internal.rate_limits
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_window internal.rate_limits;
begin
  insert into internal.rate_limits as used values (p_rate_key, 1, now() + p_window)
  on conflict (rate_key) do update set
    requests = case when used.expires_at > now() then used.requests + 1 else 1 end,
    expires_at = case when used.expires_at > now() then used.expires_at else excluded.expires_at end
  returning * into v_window;
  return v_window;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.legacy_aliases(p_allowed_domains text[])
 RETURNS text[]
 LANGUAGE sql
 IMMUTABLE PARALLEL SAFE
 SET search_path TO ''
RETURN ARRAY(SELECT allowed.typed FROM unnest(legacy_aliases.p_allowed_domains) WITH ORDINALITY allowed(typed, "position") WHERE ((internal.clean_domain(allowed.typed) ~~ '%.%'::text) AND (internal.clean_domain(allowed.typed) !~~ '%.myshopify.com'::text)) ORDER BY allowed."position");

CREATE OR REPLACE FUNCTION internal.legacy_domain(p_allowed_domains text[], p_shopify_domain text)
 RETURNS text
 LANGUAGE sql
 IMMUTABLE PARALLEL SAFE
 SET search_path TO ''
RETURN COALESCE(internal.clean_domain((internal.legacy_aliases(p_allowed_domains))[1]), internal.clean_shop_domain(p_shopify_domain));

CREATE OR REPLACE FUNCTION internal.legacy_rows(p_shop_domain text, p_ids bigint[])
 RETURNS jsonb
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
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
$function$;

CREATE OR REPLACE FUNCTION public.invite_member(p_caller jsonb, p_team jsonb, p_email text, p_role public.member_role, p_token_hash text)
 RETURNS jsonb
 LANGUAGE plpgsql
 SECURITY DEFINER
 SET search_path TO ''
AS $function$
declare
  c_max_pending constant integer := 100;
  -- Anyone can make an organization and name it, so without this anyone could send mail through us at will.
  c_mails_per_day constant integer := 200;
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_team internal.teams;
  v_member internal.team_members;
  v_invitation internal.invitations;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'admin');
  v_team := v_access.team;
  perform internal.require_rank(v_access.role, p_role);
  v_member := internal.find_member(v_team.id, p_email);
  if v_member.status = 'active' then
    perform internal.refuse('USER_ALREADY_MEMBER');
  elsif v_member.status = 'pending' then
    perform internal.require_rank(v_access.role, v_member.role);
  end if;

  delete from internal.invitations where v_team.id in (store_id, organization_id) and email = p_email;
  if c_max_pending <= (
    select count(*) from internal.invitations where v_team.id in (store_id, organization_id) and expires_at > now()
  ) then
    perform internal.refuse('MAX_INVITATIONS_REACHED');
  end if;

  v_member := row(v_team.id, p_email, null, p_role, 'pending', v_caller.email);
  perform internal.put_member(v_team, v_member);
  insert into internal.invitations (token_hash, store_id, organization_id, email, inviter_id)
  values (
    p_token_hash, case v_team.kind when 'store' then v_team.id end,
    case v_team.kind when 'organization' then v_team.id end, p_email, v_caller.user_id
  )
  returning * into v_invitation;
  perform internal.log_team_change(
    v_team, 'invitation.created', v_caller, jsonb_build_object('email', p_email, 'role', p_role)
  );

  return internal.answer(v_caller, jsonb_build_object(
    'invitation', internal.describe_invitation(v_invitation, v_team, p_role),
    'team', internal.describe_team(v_team),
    'invited_by', v_caller.email,
    'may_mail', (internal.count_use('mail:' || v_caller.user_id, '1 day')).requests <= c_mails_per_day
  ), v_team.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$function$;

REVOKE ALL ON FUNCTION "internal"."count_use"(text, interval) FROM PUBLIC;

REVOKE ALL ON FUNCTION "internal"."legacy_aliases"(text[]) FROM PUBLIC;

GRANT EXECUTE ON FUNCTION "internal"."legacy_aliases"(text[]) TO "service_role";
