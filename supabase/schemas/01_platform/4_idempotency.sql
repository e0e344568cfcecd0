-- Tells a retry from a new action, for a day, by the key that its caller gave it. A function that takes
-- `p_idempotency`, which holds the `key` and a `digest` of the request, checks access and then has this shape:
--
--   v_earlier := internal.recall(v_caller, p_idempotency);
--   if v_earlier is null then ... perform internal.remember(internal.idempotency_hash(v_caller, p_idempotency), ...);
--
-- Both do nothing without a key. A refusal rolls the key back with the rest, so it is not used up.
create table internal.idempotency_keys (
  -- Of the caller and the key together.
  key_hash text primary key,
  digest text not null,
  -- Ids, from which a repeat's answer is built again. Never a secret, and never content.
  outcome jsonb,
  expires_at timestamptz not null default now() + interval '1 day'
);
create index idempotency_keys_by_expiry on internal.idempotency_keys (expires_at);
alter table internal.idempotency_keys enable row level security;
insert into internal.retention (table_name) values ('internal.idempotency_keys');

create function internal.idempotency_hash(p_caller internal.caller, p_idempotency jsonb) returns text
language sql stable set search_path = ''
return encode(sha256(convert_to((p_caller).rate_key || E'\n' || (p_idempotency ->> 'key'), 'UTF8')), 'hex');

-- The outcome of the request that this one repeats, or null. It waits for one that is under way.
create function internal.recall(p_caller internal.caller, p_idempotency jsonb) returns jsonb
language plpgsql set search_path = '' set enable_seqscan = off as $$
declare
  v_hash text := internal.idempotency_hash(p_caller, p_idempotency);
  v_kept internal.idempotency_keys;
begin
  if v_hash is null then return null; end if;
  insert into internal.idempotency_keys as kept (key_hash, digest) values (v_hash, p_idempotency ->> 'digest')
  on conflict (key_hash) do update set digest = excluded.digest, outcome = null, expires_at = excluded.expires_at
  where kept.expires_at <= now();

  select * into v_kept from internal.idempotency_keys where key_hash = v_hash;
  if v_kept.digest <> p_idempotency ->> 'digest' then
    perform internal.refuse('IDEMPOTENCY_KEY_REUSED');
  end if;
  return v_kept.outcome;
end;
$$;

create function internal.remember(p_key_hash text, p_outcome jsonb) returns void
language plpgsql strict set search_path = '' set enable_seqscan = off as $$
begin
  update internal.idempotency_keys set outcome = p_outcome where key_hash = p_key_hash;
end;
$$;
