-- Who is calling. A function that acts for a caller has this shape:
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

-- `p_caller` is what the edge function has verified or hashed. Each `identify_` function lives with its credential.
-- One caller's requests run one after another, unless `p_in_turn` is false.
create function internal.admit(p_caller jsonb, p_in_turn boolean default true) returns internal.caller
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
  v_caller.rate := coalesce(
    p_caller -> 'rate', internal.count_request(v_caller.rate_key, (p_caller ->> 'rate_limit')::integer, p_in_turn)
  );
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
