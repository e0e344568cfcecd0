-- People follow what happens to their accounts, in Auth's own transaction, so no request has to come first.

-- `tests/accounts/merging.test.ts` fails if a foreign key to `users` is not moved here.
create function internal.merge_people(p_from uuid, p_into uuid) returns void
language plpgsql set search_path = '' as $$
begin
  update internal.entry_versions set actor_id = p_into
  where store_id = any (array(select store_id from internal.store_roles(p_from))) and actor_id = p_from;
  perform internal.merge_memberships(p_from, p_into);
  perform internal.merge_licenses(p_from, p_into);
  update public.stores set owner_id = p_into where owner_id = p_from;
  update internal.invitations set sender_id = p_into where sender_id = p_from;
  update internal.store_api_keys set maker_id = p_into where maker_id = p_from;
  update internal.partner_connections set begun_by_id = p_into where begun_by_id = p_from;
  update internal.applied_legacy_members set person_id = p_into where person_id = p_from;
  update internal.applied_legacy_users set person_id = p_into where person_id = p_from;
  update internal.former_addresses set person_id = p_into where person_id = p_from;
  update internal.matched_staff set person_id = p_into where person_id = p_from;
  update internal.owner_mails set former_owner_id = p_into where former_owner_id = p_from;
  update public.users set name = (select name from public.users where id = p_from) where id = p_into and name is null;
  delete from public.users where id = p_from;
end;
$$;

-- Makes an account the person whom its confirmed address names. If it is a person already, the two become one.
create function internal.bind_account(p_account_id uuid, p_email text) returns void
language plpgsql set search_path = '' as $$
declare
  v_own uuid := (select id from public.users where auth_user_id = p_account_id);
  v_named public.users;
begin
  perform internal.lock_teams_of(array[v_own, internal.person_at(p_email)]);
  v_named.id := internal.person_for(p_email);
  select * into v_named from public.users where id = v_named.id for update;

  -- Auth lets two accounts have one address: by single sign-on, or with the domain spelled both ways. The first keeps it.
  if v_named.auth_user_id <> p_account_id then
    insert into public.users (email, auth_user_id) values (lower(p_email), p_account_id)
    on conflict (auth_user_id) do update set email = excluded.email, address = null;
    return;
  end if;

  if v_own <> v_named.id then
    perform internal.merge_people(v_named.id, v_own);
  end if;
  update public.users set auth_user_id = p_account_id, email = lower(p_email), address = v_named.address
  where id = coalesce(v_own, v_named.id);
end;
$$;

-- Ends a person's roles, keys, invitations and licence. What they owned is left with no owner.
create function internal.forget_person(p_person_id uuid) returns void
language plpgsql strict set search_path = '' as $$
begin
  perform internal.lock_teams_of(array[p_person_id]);
  perform from public.users where id = p_person_id for update;
  update public.stores set owner_id = null where owner_id = p_person_id;
  perform internal.end_membership(team, member, 'member.deleted', 'system', null)
  from internal.team_members as member join internal.teams as team on team.id = member.team_id
  where member.person_id = p_person_id and member.status = 'active';
  delete from public.users where id = p_person_id;
end;
$$;

create function internal.follow_account() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  if tg_op = 'DELETE' or new.deleted_at is not null then
    perform internal.forget_person(id) from public.users where auth_user_id = old.id;
  elsif (old.email, old.email_confirmed_at) is not distinct from (new.email, new.email_confirmed_at)
    -- One whose address another account had tries for it again at each sign-in.
    and exists (select from public.users where auth_user_id = new.id and address is not null)
  then
    null;
  elsif new.email_confirmed_at is not null and new.email <> '' then
    perform internal.bind_account(new.id, new.email);
  else
    update public.users set address = null
    where auth_user_id = new.id and address is distinct from internal.address_of(new.email);
  end if;
  return old;
end;
$$;
-- They name no column, which would keep Auth's own migrations from changing it.
create trigger kustomizer_account_changed after insert or update on auth.users
  for each row execute function internal.follow_account();
create trigger kustomizer_account_deleted before delete on auth.users
  for each row execute function internal.follow_account();
