-- Ends the links that Auth has mailed, where Auth does not. It keeps each one twice: in a column of `auth.users`, which
-- must not be null, and as a row of `auth.one_time_tokens`.

-- A link proves a mailbox, so none may outlast the address. Auth leaves them all when an operator changes it.
-- A new password needs no trigger: Auth then ends them itself, and a new hash may be only the same password's.
create function internal.end_links_of_old_address() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  if old.email <> new.email then
    delete from auth.one_time_tokens where user_id = new.id;
    new.confirmation_token := '';
    new.recovery_token := '';
    new.reauthentication_token := '';
    new.email_change := '';
    new.email_change_token_current := '';
    new.email_change_token_new := '';
    new.email_change_confirm_status := 0;
  end if;
  return new;
end;
$$;
-- It names no column, which would keep Auth's own migrations from changing that.
create trigger kustomizer_address_changed before update on auth.users
  for each row execute function internal.end_links_of_old_address();

-- Auth has no way to do this. The time of sending stays, since Auth limits its mail by that.
create function public.cancel_email_change(p_caller jsonb, p_new_email text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_cancelled boolean;
begin
  update auth.users set
    email_change = '', email_change_token_current = '', email_change_token_new = '', email_change_confirm_status = 0
  where id = v_caller.user_id and internal.address_of(email_change) = internal.address_of(p_new_email);
  v_cancelled := found;
  delete from auth.one_time_tokens
  where v_cancelled and user_id = v_caller.user_id
    and token_type in ('email_change_token_current', 'email_change_token_new');
  return internal.answer(v_caller, jsonb_build_object(
    'cancelled', v_cancelled, 'email', (select email from auth.users where id = v_caller.user_id)
  ));
end;
$$;
