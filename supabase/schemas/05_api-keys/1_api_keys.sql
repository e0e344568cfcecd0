-- A key works exactly while it has a row here. The activity log remembers those that have ended.
create table internal.store_api_keys (
  id uuid primary key default gen_random_uuid(),
  store_id uuid not null references public.stores on delete cascade,
  name text not null,
  key_hash text not null unique check (key_hash ~ '^[0-9a-f]{64}$'),
  -- So that an owner can tell which key a program holds.
  last_four text not null check (length(last_four) = 4),
  access text not null check (access in ('read_only', 'read_write')),
  created_at timestamptz not null default now(),
  last_used_at timestamptz,
  -- They have seen the key, so it lasts no longer than their place on the team. Null only for some older keys.
  maker_id uuid references public.users on delete cascade
);
create index store_api_keys_by_maker on internal.store_api_keys (maker_id);
create index store_api_keys_by_store on internal.store_api_keys (store_id);
alter table internal.store_api_keys enable row level security;

create function internal.identify_api_key(p_hash text) returns internal.caller
language plpgsql set search_path = '' as $$
declare
  v_key internal.store_api_keys;
begin
  select * into v_key from internal.store_api_keys where key_hash = p_hash;
  if not found or internal.is_banned(v_key.maker_id) then return null; end if;

  -- Once a minute at most, so that most requests have nothing to flush to disk, and none waits for another.
  if coalesce(v_key.last_used_at < now() - interval '1 minute', true) then
    update internal.store_api_keys set last_used_at = now() where id = (
      select id from internal.store_api_keys where id = v_key.id and last_used_at is not distinct from v_key.last_used_at
      for no key update skip locked
    );
  end if;
  return row(
    'api_key', 'key:' || v_key.id, v_key.name, null, null, v_key.store_id,
    case v_key.access when 'read_write' then 'admin' else 'reader' end, null, null
  )::internal.caller;
end;
$$;

create function internal.api_key_json(p_key internal.store_api_keys) returns jsonb
language sql stable set search_path = ''
return to_jsonb(p_key) - '{store_id,key_hash,maker_id}'::text[]
  || jsonb_build_object('created_by', internal.email_of((p_key).maker_id));

-- `p_key` holds `name`, `access`, `key_hash` and `last_four`. The caller holds the store's lock.
create function internal.add_api_key(p_store_id uuid, p_caller internal.caller, p_key jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_limit constant integer := 50;
  v_key internal.store_api_keys := jsonb_populate_record(null::internal.store_api_keys, p_key);
begin
  perform internal.require_room(
    'MAX_API_KEYS_REACHED', (select count(*) from internal.store_api_keys where store_id = p_store_id), v_limit
  );
  insert into internal.store_api_keys (store_id, name, key_hash, last_four, access, maker_id)
  values (p_store_id, v_key.name, v_key.key_hash, v_key.last_four, v_key.access, p_caller.person_id)
  returning * into v_key;
  perform internal.log_activity(
    p_store_id, 'api_key.created', p_caller.kind, p_caller.name,
    jsonb_build_object('id', v_key.id, 'name', v_key.name, 'access', v_key.access)
  );
  return internal.api_key_json(v_key);
end;
$$;

-- Says whether there was such a key.
create function internal.revoke_key(p_store_id uuid, p_id uuid, p_actor_kind public.actor_kind, p_actor text default null)
returns boolean
language plpgsql set search_path = '' as $$
declare
  v_name text;
begin
  delete from internal.store_api_keys where id = p_id and store_id = p_store_id returning name into v_name;
  if not found then return false; end if;
  perform internal.log_activity(
    p_store_id, 'api_key.revoked', p_actor_kind, p_actor, jsonb_build_object('id', p_id, 'name', v_name)
  );
  return true;
end;
$$;

create function internal.end_api_keys() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.revoke_key(store_id, id, 'shopify')
  from internal.store_api_keys where store_id = new.id and internal.is_ended(new, created_at);
  return null;
end;
$$;
create trigger end_api_keys after update of last_uninstall_at on public.stores for each row
  execute function internal.end_api_keys();

-- A former owner has seen the keys that they made, and could go on doing with them what their role no longer allows.
create function internal.end_member_api_keys() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.revoke_key(store_id, id, 'system') from internal.store_api_keys
  where store_id = new.store_id and maker_id = new.person_id and (new.status = 'removed' or access = 'read_write');
  return null;
end;
$$;
create trigger end_api_keys after update of status, role on public.store_users for each row
  when (old.status = 'active' and (new.status = 'removed' or (new.role = 'reader' and old.role <> 'reader')))
  execute function internal.end_member_api_keys();

create function public.list_api_keys(p_caller jsonb, p_spellings text[]) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize(v_caller, p_spellings, 'owner')).store;
  return internal.answer(v_caller, jsonb_build_object('keys', array(
    select internal.api_key_json(key) from internal.store_api_keys as key
    where store_id = v_store.id
    order by created_at desc, id
  )), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

-- For a repeat, whose first answer was lost. If the key has been used, that answer arrived after all.
create function internal.replace_unseen_secret(p_store_id uuid, p_id uuid, p_key jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_key internal.store_api_keys;
begin
  update internal.store_api_keys set key_hash = p_key ->> 'key_hash', last_four = p_key ->> 'last_four'
  where id = p_id and store_id = p_store_id returning * into v_key;
  if not found then
    perform internal.refuse('API_KEY_NOT_FOUND', '{"message": "This request made a key before, which has been revoked."}');
  elsif v_key.last_used_at is not null then
    perform internal.refuse(
      'IDEMPOTENCY_KEY_REUSED', '{"message": "This request made a key before, which is in use and cannot be shown again."}'
    );
  end if;
  return internal.api_key_json(v_key);
end;
$$;

create function public.create_api_key(p_caller jsonb, p_spellings text[], p_key jsonb, p_idempotency jsonb default null)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_earlier_id uuid;
  v_key jsonb;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  v_earlier_id := internal.recall(v_caller, p_idempotency) ->> 'id';
  if v_earlier_id is null then
    v_key := internal.add_api_key(v_store.id, v_caller, p_key);
    perform internal.remember(internal.idempotency_hash(v_caller, p_idempotency), jsonb_build_object('id', v_key -> 'id'));
  else
    v_key := internal.replace_unseen_secret(v_store.id, v_earlier_id, p_key);
  end if;
  return internal.answer(v_caller, v_key, v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.rename_api_key(p_caller jsonb, p_spellings text[], p_id uuid, p_name text) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
  v_key internal.store_api_keys;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  select * into v_key from internal.store_api_keys where id = p_id and store_id = v_store.id;
  if not found then perform internal.refuse('API_KEY_NOT_FOUND'); end if;

  if p_name <> v_key.name then
    perform internal.log_activity(
      v_store.id, 'api_key.renamed', v_caller.kind, v_caller.name,
      jsonb_build_object('id', p_id, 'from', v_key.name, 'to', p_name)
    );
    update internal.store_api_keys set name = p_name where id = p_id returning * into v_key;
  end if;
  return internal.answer(v_caller, jsonb_build_object('key', internal.api_key_json(v_key)), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.revoke_api_key(p_caller jsonb, p_spellings text[], p_id uuid) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize_change(v_caller, p_spellings, 'owner')).store;
  if not internal.revoke_key(v_store.id, p_id, v_caller.kind, v_caller.name) then
    perform internal.refuse('API_KEY_NOT_FOUND');
  end if;
  return internal.answer(v_caller, '{}', v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
