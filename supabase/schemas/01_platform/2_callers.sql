-- Who is calling, and how often. A function that acts for a caller has this shape:
--
--   declare v_caller internal.caller := internal.admit(p_caller);
--   begin ... return internal.answer(v_caller, ...);
--   exception when sqlstate 'PT400' then return internal.refusal(v_caller, sqlerrm);
--
-- `admit` runs outside the block that a refusal rolls back, so refused requests count against the limit too.
create type internal.caller as (
  kind public.actor_kind,
  -- Whose allowance the request uses.
  rate_key text,
  -- What the activity log calls them.
  name text,
  user_id uuid,
  email text,
  -- Set when the credential is for one store only.
  store_id uuid,
  -- Set when the credential carries its own role.
  role public.member_role,
  rate jsonb,
  -- The person whose roles they have. Null for a key, a partner, or an address that names nobody.
  person_id uuid
);

-- Unlogged: a count is not worth a disk flush on every request, and losing one in a crash only forgives a minute.
create unlogged table internal.rate_limits (
  rate_key text primary key,
  requests integer not null,
  expires_at timestamptz not null
) with (fillfactor = 50);
alter table internal.rate_limits enable row level security;
insert into internal.retention (table_name) values ('internal.rate_limits');

-- Counts one more use under a key, in a window that begins with its first use.
create function internal.count_use(p_rate_key text, p_window interval) returns internal.rate_limits
language plpgsql set search_path = '' as $$
declare
  v_window internal.rate_limits;
begin
  insert into internal.rate_limits as used values (p_rate_key, 1, now() + p_window)
  on conflict (rate_key) do update set
    requests = case when used.expires_at > now() then used.requests + 1 else 1 end,
    expires_at = case when used.expires_at > now() then used.expires_at else excluded.expires_at end
  returning * into v_window;
  return v_window;
end;
$$;

create function internal.count_request(p_rate_key text, p_limit integer) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_window internal.rate_limits := internal.count_use(p_rate_key, '1 minute');
  v_rate jsonb;
begin
  v_rate := jsonb_build_object(
    'limit', p_limit,
    'remaining', greatest(p_limit - v_window.requests, 0),
    'reset', ceil(extract(epoch from v_window.expires_at))
  );
  if v_window.requests > p_limit then
    perform internal.refuse('RATE_LIMIT_EXCEEDED', jsonb_build_object(
      'rate', v_rate,
      'retry_after', least(ceil(extract(epoch from v_window.expires_at - now())), 60)
    ));
  end if;
  return v_rate;
end;
$$;

-- `p_caller` is what the edge function has verified or hashed. Each `identify_` function lives with its credential.
create function internal.admit(p_caller jsonb) returns internal.caller
language plpgsql set search_path = '' as $$
declare
  v_caller internal.caller;
begin
  case p_caller ->> 'kind'
    when 'user' then v_caller := internal.identify_user((p_caller ->> 'user_id')::uuid, p_caller ->> 'session_id');
    when 'service' then v_caller := internal.identify_service(p_caller ->> 'email');
    when 'staff' then v_caller := internal.identify_staff(p_caller);
    when 'api_key' then v_caller := internal.identify_api_key(p_caller ->> 'hash');
    when 'partner' then v_caller := internal.identify_partner_token(p_caller ->> 'hash');
    when 'partner_app' then v_caller := internal.identify_partner_app(p_caller ->> 'slug');
  end case;

  if v_caller.rate_key is null then
    perform internal.refuse('AUTHENTICATION_REQUIRED');
  elsif v_caller.kind = 'user' and v_caller.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED');
  end if;
  -- A request that calls again brings its `rate` along, and is not counted again.
  v_caller.rate := coalesce(p_caller -> 'rate', internal.count_request(v_caller.rate_key, (p_caller ->> 'rate_limit')::integer));
  return v_caller;
end;
$$;

-- `p_store` is the canonical domain, for the request's log line.
create function internal.answer(p_caller internal.caller, p_data jsonb, p_store text default null) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return jsonb_build_object('rate', p_caller.rate, 'store', p_store, 'data', p_data);
end;
$$;

create function internal.refusal(p_caller internal.caller, p_error text) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return jsonb_build_object('rate', p_caller.rate, 'refusal', p_error::jsonb);
end;
$$;
