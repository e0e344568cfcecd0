-- Everything that the key ring has sealed. `id` is each value's associated data.
create view internal.sealed_values with (security_invoker = true) as
select store_id as id, key_id, sealed_tokens as sealed from public.store_shopify_credentials
union all
select id, key_id, sealed from internal.partner_secrets;

create index credentials_by_key on public.store_shopify_credentials (key_id, store_id);

create function public.list_sealed_values(p_key_id text, p_limit integer, p_after uuid default null) returns jsonb
language plpgsql stable security definer set search_path = '' as $$
begin
  return to_jsonb(array(
    select jsonb_build_object('id', id, 'sealed', sealed)
    from internal.sealed_values
    where key_id = p_key_id and id > coalesce(p_after, '00000000-0000-0000-0000-000000000000')
    order by id
    limit p_limit
  ));
end;
$$;

create function public.count_sealed_values(p_key_ids text[], p_limit integer) returns integer
language sql stable security definer set search_path = ''
return (select count(*) from (select from internal.sealed_values where key_id = any (p_key_ids) limit p_limit) as some_rows);

-- Each value is replaced only if it is still the one that was read. The version stays, since the tokens are the same.
-- A row that is in use is skipped rather than waited for, and a later pass takes it.
create function public.reseal_values(p_values jsonb) returns integer
language plpgsql security definer set search_path = '' as $$
declare
  v_credentials integer;
  v_partner_secrets integer;
begin
  with unchanged as (
    select credentials.store_id, item.resealed
    from jsonb_to_recordset(p_values) as item (id uuid, sealed text, resealed text)
    join public.store_shopify_credentials as credentials
      on credentials.store_id = item.id and credentials.sealed_tokens = item.sealed
    for no key update of credentials skip locked
  )
  update public.store_shopify_credentials as credentials set sealed_tokens = unchanged.resealed
  from unchanged
  where credentials.store_id = unchanged.store_id;
  get diagnostics v_credentials = row_count;

  with unchanged as (
    select secret.id, item.resealed
    from jsonb_to_recordset(p_values) as item (id uuid, sealed text, resealed text)
    join internal.partner_secrets as secret using (id, sealed)
    for no key update of secret skip locked
  )
  update internal.partner_secrets as secret set sealed = unchanged.resealed
  from unchanged
  where secret.id = unchanged.id;
  get diagnostics v_partner_secrets = row_count;
  return v_credentials + v_partner_secrets;
end;
$$;
