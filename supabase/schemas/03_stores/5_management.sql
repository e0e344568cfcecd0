-- One value rather than rows, so that the Data API's limit of 1,000 does not cut it short.
-- `p_domains` is an array of each domain's spellings.
create function public.list_connections(p_caller jsonb, p_domains jsonb default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_wanted uuid[] := array(
    select internal.resolve_store(array(select jsonb_array_elements_text(spellings)))
    from jsonb_array_elements(p_domains) as spellings
  );
begin
  return internal.answer(v_caller, jsonb_build_object('connections', array(
    select to_jsonb(connection) - 'store_id' || jsonb_build_object('role', mine.role)
    from internal.store_roles(v_caller.user_id, v_caller.email) as mine
    join internal.connections as connection using (store_id)
    where mine.status = 'active' and (p_domains is null or mine.store_id = any (v_wanted))
    order by connection.domain
  )));
end;
$$;

create function internal.describe_store(p_store public.stores) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select to_jsonb(connection) || jsonb_build_object(
      'domains', array(select domain from public.store_domains where store_id = p_store.id order by domain),
      'owner_email', (internal.owner_of(p_store.id)).email,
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
$$;

create function public.get_store(p_caller jsonb, p_spellings text[], p_role public.member_role) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
begin
  v_access := internal.authorize(v_caller, p_spellings, p_role);
  return internal.answer(
    v_caller,
    internal.describe_store(v_access.store) || jsonb_build_object(
      'role', v_access.role,
      'user', jsonb_build_object('id', v_caller.user_id, 'email', v_caller.email)
    ),
    (v_access.store).domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.rename_store(p_caller jsonb, p_spellings text[], p_name text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if p_name <> v_store.name then
    update public.stores set name = p_name where id = v_store.id;
    perform internal.log_activity(
      v_store.id, 'store.renamed', v_caller.kind, v_caller.name, jsonb_build_object('from', v_store.name, 'to', p_name)
    );
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain, 'name', p_name), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.disconnect_store(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if internal.disconnect(v_store.id, now()) then
    perform internal.log_activity(v_store.id, 'store.disconnected', v_caller.kind, v_caller.name);
  end if;
  return internal.answer(v_caller, jsonb_build_object('domain', v_store.domain), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
