-- What we must be able to read again, sealed by the key ring with `id` as associated data.
create table internal.partner_secrets (
  id uuid primary key,
  sealed text not null,
  key_id text not null generated always as (split_part(sealed, '.', 2)) stored,
  -- The partner's HMAC key.
  partner_id uuid unique references internal.partners on delete cascade,
  -- The partner's own token for a store.
  connection_id uuid unique references internal.partner_connections on delete cascade,
  -- Our token, until its approval is delivered.
  delivery_id uuid unique references internal.partner_deliveries on delete cascade,
  check (num_nonnulls(partner_id, connection_id, delivery_id) = 1)
);
create index partner_secrets_by_key on internal.partner_secrets (key_id, id);
alter table internal.partner_secrets enable row level security;

create function internal.secret_json(secret internal.partner_secrets) returns jsonb
language sql immutable set search_path = ''
return jsonb_build_object('id', secret.id, 'sealed', secret.sealed);

-- Replaces the secret of whichever owner is named. A null `p_secret` leaves it none.
create function internal.set_partner_secret(
  p_secret jsonb, p_partner_id uuid default null, p_connection_id uuid default null, p_delivery_id uuid default null
) returns void
language plpgsql set search_path = '' as $$
begin
  delete from internal.partner_secrets
  where partner_id = p_partner_id or connection_id = p_connection_id or delivery_id = p_delivery_id;
  insert into internal.partner_secrets (id, sealed, partner_id, connection_id, delivery_id)
  select (p_secret ->> 'id')::uuid, p_secret ->> 'sealed', p_partner_id, p_connection_id, p_delivery_id
  where p_secret is not null;
end;
$$;
