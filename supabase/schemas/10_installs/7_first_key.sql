-- The shops whose account owner is to be given an API key when they next open the app. By the shop's name, because the
-- debt begins with the install, before there is a store.
create table internal.owed_first_keys (shopify_domain text primary key);
alter table internal.owed_first_keys enable row level security;

create function internal.forget_first_key() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.owed_first_keys where shopify_domain = new.shopify_domain;
  return null;
end;
$$;
create trigger forget_first_key after update of last_uninstall_at on public.stores for each row
  when (new.uninstalled_at is not null) execute function internal.forget_first_key();

-- Says whether `p_key` became the first key. Only the store's owner lets others in, so it must be the caller's.
create function public.take_first_key(p_staff jsonb, p_key jsonb) returns boolean
language plpgsql security definer set search_path = '' as $$
declare
  v_store public.stores := internal.lock_shop(null, array[p_staff ->> 'shopify_domain']);
  v_caller internal.caller := internal.identify_staff(p_staff);
begin
  select * into v_store from public.stores where id = v_store.id;
  delete from internal.owed_first_keys
  where shopify_domain = v_store.shopify_domain and (internal.known_staff(p_staff)).account_owner
    and v_caller.email is not null;
  if found and v_store.owner_id = v_caller.person_id
    and not exists (select from internal.store_api_keys where store_id = v_store.id)
  then
    perform internal.add_api_key(v_store.id, v_caller, p_key);
    return true;
  end if;
  return false;
end;
$$;
