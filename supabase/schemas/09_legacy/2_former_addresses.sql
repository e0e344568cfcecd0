-- An address in the legacy tables means the first account that had it here, whoever has it by the time of the import.
-- Rows may be copied in at any time, so every address that an account gives up is remembered.
create table internal.former_addresses (
  address_hash bytea primary key,
  -- Both are null once the account is deleted. The address then means nobody.
  address text,
  person_id uuid references public.users on delete set null
);
create index former_addresses_by_person on internal.former_addresses (person_id);
alter table internal.former_addresses enable row level security;

create function internal.address_hash(p_email text) returns bytea
language sql stable strict set search_path = ''
return sha256(convert_to(internal.address_of(p_email), 'UTF8'));

create function internal.remember_address() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  insert into internal.former_addresses select internal.address_hash(old.address), old.address, old.id
  where old.address is not null
  on conflict do nothing;
  if tg_op = 'DELETE' then
    update internal.former_addresses set address = null, person_id = null where person_id = old.id;
  end if;
  return old;
end;
$$;
create trigger remember_changed_address after update of address on public.users for each row
  when (old.auth_user_id is not null and old.address is distinct from new.address) execute function internal.remember_address();
create trigger remember_deleted_address before delete on public.users for each row
  when (old.auth_user_id is not null) execute function internal.remember_address();

create function internal.is_former_address(p_email text) returns boolean
language sql stable set search_path = ''
return exists (select from internal.former_addresses where address_hash = internal.address_hash(p_email));

-- Like `person_at`, for an address in the legacy tables.
create function internal.legacy_person_at(p_email text) returns uuid
language sql stable set search_path = ''
return case
  when internal.is_former_address(p_email)
    then (select person_id from internal.former_addresses where address_hash = internal.address_hash(p_email))
  else internal.person_at(p_email)
end;

-- Like `person_for`. Null if it means a deleted account.
create function internal.legacy_person_for(p_email text) returns uuid
language plpgsql set search_path = '' as $$
begin
  -- This waits for a change of that address which is under way, so the next statement sees it.
  perform internal.person_for(p_email) where not internal.is_former_address(p_email);
  return internal.legacy_person_at(p_email);
end;
$$;

-- The addresses that mean a person in the legacy tables.
create function internal.legacy_addresses(p_person_id uuid) returns text[]
language sql stable set search_path = ''
return array(
  select address from internal.former_addresses where person_id = p_person_id
  union
  select address from public.users where id = p_person_id and address is not null and not internal.is_former_address(address)
);
