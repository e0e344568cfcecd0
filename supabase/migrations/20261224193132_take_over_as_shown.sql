SET check_function_bodies = off;

CREATE OR REPLACE FUNCTION internal.merge_licenses(p_from uuid, p_into uuid)
 RETURNS void
 LANGUAGE plpgsql
 SET search_path TO ''
AS $function$
declare
  v_holders uuid[] := array(
    select user_id from public.licenses where user_id in (p_from, p_into)
    order by set_at is not null and coalesce(expires_at > now(), true) desc, expires_at desc nulls first, tier desc, set_at desc nulls last
  );
  v_kept jsonb := internal.license_of(v_holders[1]);
  v_ended jsonb := internal.license_of(v_holders[2]);
begin
  perform internal.log_activity(
    id, case owner_id when v_holders[1] then 'license.kept' else 'license.changed' end, 'system', null,
    v_kept || jsonb_build_object('ended', v_ended)
  )
  from public.stores where owner_id = any (v_holders) and v_kept <> v_ended;
  delete from public.licenses where user_id = v_holders[2];
  update public.licenses set user_id = p_into where user_id = p_from;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.standing_role(p_team_id uuid, p_person_id uuid)
 RETURNS public.member_role
 LANGUAGE plpgsql
 STABLE
 SET search_path TO ''
AS $function$
begin
  return case when not internal.is_banned(p_person_id) then internal.active_role(p_team_id, p_person_id) end;
end;
$function$;

CREATE OR REPLACE FUNCTION internal.take_store(p_store_id uuid, p_caller internal.caller, p_proof text, p_keep_team boolean, p_shown jsonb DEFAULT '{}'::jsonb)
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
  perform internal.require_as_shown(
    p_shown,
    jsonb_build_object(
      'shopify_domain', v_store.shopify_domain, 'digest', internal.describe_take_over(p_store_id, p_caller.person_id) -> 'digest'
    ),
    'This is no longer as it was shown, so nothing was done. Read what would happen now.'
  ) where p_shown <> '{}';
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
    perform internal.tell_owner(p_store_id, case when p_keep_team then 'taken_with_team' else 'taken_without_team' end, v_store.owner_id)
    where v_store.owner_id is not null;
  elsif internal.is_held(p_store_id) then
    perform internal.log_activity(p_store_id, 'store.confirmed', p_caller.kind, p_caller.name);
  end if;
  if not p_keep_team then
    perform internal.remove_team(p_store_id, p_caller.kind, p_caller.name);
  end if;
  perform internal.settle_ownership(p_store_id, case p_proof when 'account_owner' then p_caller.email end);

  return (
    select jsonb_build_object('domain', domain, 'shopify_domain', shopify_domain) from public.stores where id = p_store_id
  );
end;
$function$;

RESET check_function_bodies;
