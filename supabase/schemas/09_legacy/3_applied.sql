-- A legacy row is applied to a store once. Otherwise a later sync would bring back a member or a name that was removed,
-- or give a role to the next holder of an address.
create table internal.applied_legacy_members (
  store_id uuid not null references public.stores on delete cascade,
  address text not null,
  -- Whom the address named at the time.
  person_id uuid references public.users on delete set null,
  primary key (store_id, address)
);
create index applied_legacy_members_by_person on internal.applied_legacy_members (person_id);
create index applied_legacy_members_by_address on internal.applied_legacy_members (address);
alter table internal.applied_legacy_members enable row level security;

create table internal.applied_legacy_names (
  store_id uuid not null references public.stores on delete cascade,
  domain text not null,
  primary key (store_id, domain)
);
alter table internal.applied_legacy_names enable row level security;

-- Legacy shops whose store an operator has deleted. Only an install brings one back.
create table internal.deleted_legacy_shops (shopify_domain text primary key);
alter table internal.deleted_legacy_shops enable row level security;

create function internal.remember_deleted_shop() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  insert into internal.deleted_legacy_shops
  select domain from public.store_domains where store_id = old.id and is_proven and internal.legacy_row_ids(domain) <> '{}'
  on conflict do nothing;
  return old;
end;
$$;
create trigger remember_deleted_shop before delete on public.stores
  for each row execute function internal.remember_deleted_shop();

-- The person whom an address in a store's legacy rows means.
create function internal.legacy_person(p_store_id uuid, p_email text) returns uuid
language plpgsql stable set search_path = '' as $$
declare
  v_id uuid;
begin
  select person_id into v_id from internal.applied_legacy_members
  where store_id = p_store_id and address = internal.address_of(p_email);
  return case when found then v_id else internal.legacy_person_at(p_email) end;
end;
$$;

-- A row never overrules a membership that is here already, or a removal. But a change of address costs no role, so the
-- row of a former address does fill the place that an ended invitation has left.
create function internal.apply_legacy_members(p_store_id uuid, p_members jsonb) returns void
language plpgsql set search_path = '' as $$
declare
  v_row public.store_users;
begin
  -- Of two spellings of one address, the row that grants least counts. Of two addresses of one person, the other does.
  for v_row in
    select * from (
      select distinct on (internal.address_of(email)) * from jsonb_populate_recordset(null::public.store_users, p_members)
      order by internal.address_of(email), status, role
    ) as listed order by status desc, role desc
  loop
    insert into internal.applied_legacy_members
    select p_store_id, internal.address_of(v_row.email), internal.legacy_person_for(v_row.email)
    where not exists (
      select from internal.applied_legacy_members where store_id = p_store_id and address = internal.address_of(v_row.email)
    )
    returning person_id into v_row.person_id;
    continue when v_row.person_id is null;
    insert into public.store_users as member (store_id, person_id, role, status, invited_by)
    values (p_store_id, v_row.person_id, v_row.role, v_row.status, v_row.invited_by)
    on conflict (store_id, person_id) do update
      set role = excluded.role, status = excluded.status, invited_by = excluded.invited_by, updated_at = now()
      where member.status = 'removed' and member.removed_at is null and internal.is_former_address(v_row.email);
  end loop;
end;
$$;

create function internal.apply_legacy_names(p_store_id uuid, p_domains text[]) returns void
language plpgsql set search_path = '' as $$
declare
  v_new text[];
begin
  with applied as (
    insert into internal.applied_legacy_names select p_store_id, unnest(p_domains) on conflict do nothing returning domain
  )
  select array_agg(domain) into v_new from applied;
  perform internal.add_typed_domains(p_store_id, v_new);
end;
$$;

-- A name in the legacy rows works before it is applied, so removing names has to pass it over: this one, or all.
create function internal.forgo_legacy_names(p_store_id uuid, p_only text default null) returns void
language plpgsql set search_path = '' as $$
begin
  insert into internal.applied_legacy_names
  select p_store_id, ascii_name
  from public.shops, unnest(internal.clean_domains(allowed_domains)) as listed,
    internal.ascii_domain(listed) as ascii_name
  where shops.id = any (internal.legacy_shop_ids(array(select domain from public.store_domains where store_id = p_store_id and is_proven)))
    and ascii_name = coalesce(p_only, ascii_name)
  on conflict do nothing;
end;
$$;

-- The stores whose legacy rows have gained this name since they were last synced.
create function internal.stores_with_legacy_name(p_spellings text[]) returns uuid[]
language plpgsql stable set search_path = '' as $$
begin
  return array(
    select known.id
    from unnest(internal.legacy_shops_named(p_spellings)) as shop, internal.proven_store(shop) as known (id)
    where known.id is not null
      and not exists (select from internal.applied_legacy_names where store_id = known.id and domain = p_spellings[1])
  );
end;
$$;
