-- `internal.copy_person` does the copying.
create function internal.copy_person_to_teams() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  update public.store_users set person_id = new.id where person_id = new.id;
  update public.organization_users set person_id = new.id where person_id = new.id;
  return null;
end;
$$;
create trigger copy_to_teams after update on public.users for each row
  when ((old.email, old.auth_user_id) is distinct from (new.email, new.auth_user_id))
  execute function internal.copy_person_to_teams();

-- Of one person's two places on a team, whether the first is the one that counts: ownership, or else a removal that came
-- after the other, or else the higher.
create function internal.outranks(p_one internal.team_members, p_other internal.team_members) returns boolean
language sql immutable set search_path = ''
return case
  when 'owner' in ((p_one).role, (p_other).role) then (p_one).role = 'owner'
  when (p_one).status = 'removed' then (p_one).updated_at >= (p_other).updated_at
  when (p_other).status = 'removed' then (p_one).updated_at > (p_other).updated_at
  else ((p_one).status, (p_one).role) > ((p_other).status, (p_other).role)
end;

create function internal.merge_memberships(p_from uuid, p_into uuid) returns void
language plpgsql set search_path = '' as $$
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
  update public.store_users set inviter_id = p_into where inviter_id = p_from;
  update public.organization_users set inviter_id = p_into where inviter_id = p_from;
end;
$$;
