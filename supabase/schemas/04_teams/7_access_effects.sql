-- What a change does to access, found by comparing how things stand before and after it. No rule is repeated here.

-- Where to look. Every member on every store of a large organization would be a million roles, so roles are read for
-- everybody on `store_id`, for `people` on all the `teams`, and for `colleagues` wherever they are a team's own member.
create type internal.access_scope as (teams uuid[], store_id uuid, people uuid[], colleagues uuid[]);

-- One thing that gives access, or that access depends on. `kind`, `team_id` and `id` tell it from the others.
create type internal.access_fact as (
  kind text,
  team_id uuid,
  id uuid,
  state text,
  label jsonb,
  -- The people whom it matters to that it stays.
  concerns uuid[]
);

create function internal.access_facts(p_scope internal.access_scope, p_viewer_id uuid) returns internal.access_fact[]
language plpgsql stable set search_path = '' as $$
begin
  return array(
    with places (team_id, person_id) as (
      select store_id, person_id from internal.store_memberships where store_id = p_scope.store_id
      union
      select store_id, person_id from internal.store_memberships
      where person_id = any (p_scope.people) and store_id = any (p_scope.teams)
      union
      select team_id, person_id from internal.team_members
      where team_id = any (p_scope.teams) and person_id in (select unnest(p_scope.colleagues))
    ),
    stores as (select * from public.stores where id = any (p_scope.teams)),
    facts (kind, team_id, id, state, label, concerns) as (
      select 'roles', places.team_id, places.person_id, best::text, jsonb_build_object(
        'email', person.email, 'is_you', places.person_id = p_viewer_id,
        'is_inherited', (own.status, own.role) is distinct from ('active'::public.member_status, best)
      ), array[places.person_id]
      from places
      join public.users as person on person.id = places.person_id
      left join internal.team_members as own on (own.team_id, own.person_id) = (places.team_id, places.person_id)
      cross join internal.active_role(places.team_id, places.person_id) as best
      union all
      select 'invitations', member.team_id, member.person_id, member.role::text,
        jsonb_build_object('email', member.email), array[member.person_id, invitation.sender_id]
      from internal.invitations as invitation, internal.invited_member(invitation) as member
      where (store_id = any (p_scope.teams) or organization_id = any (p_scope.teams))
        and member.status = 'pending' and internal.invitation_status(invitation, member.role) = 'pending'
      union all
      select 'api_keys', store.id, key.id, key.access, jsonb_build_object('name', key.name), array[key.maker_id, store.owner_id]
      from stores as store join internal.store_api_keys as key on key.store_id = store.id
      union all
      select 'partners', store.id, c.id, c.status::text, jsonb_build_object('name', partner.name), array[store.owner_id]
      from stores as store
      join internal.partner_connections as c on c.store_id = store.id and c.status = 'active'
      join internal.partners as partner on partner.id = c.partner_id
      union all
      select 'organizations', id, id, (select name from public.organizations where id = organization_id), '{}', '{}'
      from stores
      union all
      select 'licenses', id, id, case is_active when 'true' then 'active' when 'false' then 'expired' end,
        '{}', case is_active when 'false' then array[owner_id] else '{}' end
      from stores, jsonb_extract_path(internal.license_of(owner_id), 'active') as is_active
    )
    select row(kind, team_id, facts.id, state, label || jsonb_build_object('team', team.description), concerns)::internal.access_fact
    from facts join (
      select id, internal.describe_team(team) as description from internal.teams as team where id = any (p_scope.teams)
    ) as team on team.id = team_id
    where state is not null
  );
end;
$$;

-- Whatever differs, and whatever stays for `p_subject_id` or for someone whose role differs anywhere.
create function internal.access_effects(p_before internal.access_fact[], p_after internal.access_fact[], p_subject_id uuid)
returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return '{"roles": [], "invitations": [], "api_keys": [], "partners": [], "organizations": [], "licenses": []}' || (
    with compared as (
      select kind, team_id, id, earlier.state as before, later.state as after,
        coalesce(later.label, earlier.label) as label, earlier.concerns
      from unnest(p_before) as earlier full join unnest(p_after) as later using (kind, team_id, id)
    ),
    lists as (
      select kind, jsonb_agg(
        label || jsonb_build_object('before', before, 'after', after)
        order by id is distinct from p_subject_id, label #>> '{team,kind}', label, team_id, id
      ) as effects
      from compared
      where before is distinct from after
        or concerns && (array(select id from compared where kind = 'roles' and before is distinct from after) || p_subject_id)
      group by kind
    )
    select coalesce(jsonb_object_agg(kind, effects), '{}') from lists
  );
end;
$$;
