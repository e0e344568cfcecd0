-- The operations that end or move access. A preview makes the real change and undoes it, so the two cannot disagree.
-- `p_change` holds the `operation`, and what it takes of `team`, a store's `spellings`, `email` and `role`.

create function internal.make_access_change(p_caller jsonb, p_change jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_team jsonb := p_change -> 'team';
  v_email text := p_change ->> 'email';
  v_spellings text[] := array(select jsonb_array_elements_text(p_change -> 'spellings'));
  v_answer jsonb;
begin
  case p_change ->> 'operation'
    when 'remove_store_user', 'remove_organization_user' then v_answer := public.remove_member(p_caller, v_team, v_email);
    when 'team_role_set' then
      v_answer := public.set_member_role(p_caller, v_team, v_email, (p_change ->> 'role')::public.member_role);
    when 'team_ownership_transfer' then v_answer := public.transfer_ownership(p_caller, v_team, v_email);
    when 'organization_store_remove' then v_answer := public.remove_organization_store(p_caller, v_team, v_spellings);
    when 'organization_delete' then v_answer := public.delete_organization(p_caller, v_team);
    when 'account_delete' then v_answer := public.delete_account(p_caller);
  end case;
  if v_answer ? 'refusal' then perform internal.refuse(v_answer #>> '{refusal,reason}', v_answer -> 'refusal'); end if;
  return v_answer;
end;
$$;

-- Locks the teams that the change can reach, so that nobody else's doing is taken for one of its effects.
create function internal.hold_access_scope(p_caller internal.caller, p_change jsonb, p_shown jsonb)
returns internal.access_scope
language plpgsql set search_path = '' as $$
declare
  v_subject_id uuid := internal.person_at(p_change ->> 'email');
  v_people uuid[] := array[p_caller.person_id, v_subject_id];
  v_team internal.teams;
  v_store_id uuid;
begin
  if p_change ->> 'operation' = 'account_delete' then
    -- An ID token is for one shop, and must not learn of its person's other teams.
    if p_caller.kind <> 'user' then perform internal.refuse('INSUFFICIENT_PERMISSIONS'); end if;
    perform internal.lock_account(p_caller);
    return row(array(
      select team_id from internal.team_members where person_id = p_caller.person_id and status <> 'removed'
      union select store_id from internal.store_roles(p_caller.person_id) where status = 'active'
    ), null, v_people, v_people)::internal.access_scope;
  end if;

  v_team := (internal.authorize_team_change(p_caller, p_change -> 'team', 'reader')).team;
  perform internal.require_member_as_shown((
    select member from internal.team_roster(v_team) as member
    -- A role through the organization says nothing of an invitation to the store.
    where person_id = v_subject_id and (team_id = v_team.id or p_shown ->> 'status' is distinct from 'pending')
  ), p_change ->> 'email', p_shown - 'digest');
  if v_team.kind = 'store' or p_change ? 'spellings' then
    v_store_id := case v_team.kind when 'store' then v_team.id else ((internal.authorize_change(
      p_caller, array(select jsonb_array_elements_text(p_change -> 'spellings')), 'reader'
    )).store).id end;
    return row(array[v_store_id], v_store_id, '{}', '{}')::internal.access_scope;
  end if;

  perform internal.lock_organization_stores(v_team.id);
  return row(
    v_team.id || array(select id from public.stores where organization_id = v_team.id), null, v_people,
    array(select person_id from internal.team_roster(v_team))
  )::internal.access_scope;
end;
$$;

-- Makes the change. Gives its `answer`, its `effects`, and their `digest`.
create function internal.watch_access_change(p_caller jsonb, p_admitted internal.caller, p_change jsonb, p_shown jsonb)
returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_scope internal.access_scope := internal.hold_access_scope(p_admitted, p_change, p_shown);
  v_subject_id uuid := internal.person_at(p_change ->> 'email');
  v_before internal.access_fact[] := internal.access_facts(v_scope, p_admitted.person_id);
  v_answer jsonb;
  v_effects jsonb;
begin
  -- With its `rate`, the request is not counted again.
  v_answer := internal.make_access_change(p_caller || jsonb_build_object('rate', p_admitted.rate), p_change);
  v_effects := internal.access_effects(v_before, internal.access_facts(v_scope, p_admitted.person_id), v_subject_id);
  return jsonb_build_object(
    'answer', v_answer, 'effects', v_effects, 'digest', encode(sha256(convert_to(v_effects::text, 'UTF8')), 'hex')
  );
end;
$$;

create function public.preview_access_change(p_caller jsonb, p_change jsonb, p_shown jsonb default '{}') returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_watched jsonb;
begin
  v_watched := internal.watch_access_change(p_caller, v_caller, p_change, p_shown);
  -- Undoes the change. A variable keeps its value.
  raise sqlstate 'UNDO0';
exception
  when sqlstate 'UNDO0' then return internal.answer(v_caller, v_watched - 'answer', v_watched #>> '{answer,store}');
  when sqlstate 'PT400' then return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.change_access(p_caller jsonb, p_change jsonb, p_shown jsonb default '{}') returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_watched jsonb;
begin
  if p_shown = '{}' then
    return internal.make_access_change(p_caller || jsonb_build_object('rate', v_caller.rate), p_change);
  end if;
  v_watched := internal.watch_access_change(p_caller, v_caller, p_change, p_shown);
  perform internal.require_as_shown(
    p_shown - '{status,role}'::text[], jsonb_build_object('digest', v_watched -> 'digest'),
    'What this would do has changed since it was shown, so nothing was done. Look at it again.'
  );
  return v_watched -> 'answer';
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
