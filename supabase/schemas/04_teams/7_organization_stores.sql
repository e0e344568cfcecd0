-- A store is in an organization only while its owner, if it has one, is an active member of it.

create function internal.take_out_store(p_store_id uuid, p_actor_kind public.actor_kind, p_actor text) returns void
language plpgsql set search_path = '' as $$
begin
  perform internal.log_activity(
    p_store_id, 'organization.store_removed', p_actor_kind, p_actor, jsonb_build_object('name', organization.name)
  )
  from public.stores as store
  join public.organizations as organization on organization.id = store.organization_id
  where store.id = p_store_id;
  update public.stores set organization_id = null where id = p_store_id;
end;
$$;

create function internal.owner_is_outside(p_store public.stores) returns boolean
language plpgsql stable set search_path = '' as $$
begin
  return p_store.owner_id is not null and internal.organization_role(p_store.organization_id, p_store.owner_id) is null;
end;
$$;

create function internal.follow_new_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  if internal.owner_is_outside(new) then
    perform internal.take_out_store(new.id, 'system', null);
  end if;
  return null;
end;
$$;
create trigger follow_new_owner after update of owner_id on public.stores for each row
  when (new.organization_id is not null) execute function internal.follow_new_owner();

-- Waits for any transfer that is under way, so that the next statement sees each store's real owner.
create function internal.lock_organization_stores(p_organization_id uuid) returns void
language plpgsql set search_path = '' as $$
begin
  perform from public.stores where organization_id = p_organization_id order by id for no key update;
end;
$$;

create function internal.follow_removed_owner() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.lock_organization_stores(new.organization_id);
  perform internal.take_out_store(id, 'system', null)
  from public.stores as store
  where organization_id = new.organization_id and internal.owner_is_outside(store);
  return null;
end;
$$;
create trigger follow_removed_owner after update of status on public.organization_users for each row
  when (old.status = 'active' and new.status <> 'active') execute function internal.follow_removed_owner();

create function public.add_organization_store(p_caller jsonb, p_team jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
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
$$;

-- For the store's owner, or the organization's.
create function public.remove_organization_store(p_caller jsonb, p_team jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.team_access;
  v_store public.stores;
begin
  v_access := internal.authorize_team_change(v_caller, p_team, 'reader');
  v_store := (internal.authorize_change(
    v_caller, p_spellings, case v_access.role when 'owner' then 'reader' else 'owner' end::public.member_role
  )).store;
  if v_store.organization_id = (v_access.team).id then
    perform internal.take_out_store(v_store.id, v_caller.kind, v_caller.name);
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.list_organization_stores(p_caller jsonb, p_team jsonb, p_offset integer, p_limit integer)
returns jsonb
language plpgsql security definer set search_path = '' as $$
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
$$;
