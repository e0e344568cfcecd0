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
