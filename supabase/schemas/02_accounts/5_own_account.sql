-- What a signed-in person does to their own account. Auth itself changes the address and the password.

-- What they must hand over before they go. A disconnected store that nobody else is on would strand nobody.
create function internal.owned_teams(p_person_id uuid) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return jsonb_build_object(
    'stores', array(
      select jsonb_build_object('shopify_domain', shopify_domain, 'name', name) from public.stores as store
      where owner_id = p_person_id and (
        internal.credentials_of(id) is not null
        or exists (
          select from internal.store_memberships where store_id = store.id and person_id <> p_person_id and status = 'active'
        )
      )
      order by lower(name), shopify_domain
    ),
    'organizations', array(
      select jsonb_build_object('slug', slug, 'name', name)
      from public.organizations join public.organization_users on organization_id = id
      where person_id = p_person_id and role = 'owner'
      order by lower(name), slug
    )
  );
end;
$$;

create function public.get_account(p_caller jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  return internal.answer(v_caller, (
    select jsonb_build_object('email', email, 'name', name, 'owned', internal.owned_teams(id))
    from public.users where id = v_caller.person_id
  ));
end;
$$;

create function public.rename_account(p_caller jsonb, p_name text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
begin
  update public.users set name = p_name where id = v_caller.person_id;
  return internal.answer(v_caller, jsonb_build_object('name', p_name));
end;
$$;

-- Held until the commit, so that nothing is handed to them in between.
create function internal.lock_account(p_caller internal.caller) returns void
language plpgsql set search_path = '' as $$
begin
  perform from auth.users where id = p_caller.user_id for update;
  perform internal.lock_teams_of(array[p_caller.person_id]);
  perform from public.users where id = p_caller.person_id for update;
end;
$$;

create function public.delete_account(p_caller jsonb) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_owned jsonb;
begin
  perform internal.lock_account(v_caller);
  v_owned := internal.owned_teams(v_caller.person_id);
  if v_owned <> '{"stores": [], "organizations": []}' then
    perform internal.refuse('OWNER_REQUIRED', jsonb_build_object(
      'message', 'You still own a store or an organization. Hand it over first.', 'details', jsonb_build_object('owned', v_owned)
    ));
  end if;
  delete from auth.users where id = v_caller.user_id;
  return internal.answer(v_caller, '{}');
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
