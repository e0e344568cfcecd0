create type public.license_tier as enum ('starter', 'growth', 'enterprise');

-- A person gets one with their first store.
create table public.licenses (
  user_id uuid primary key references public.users on delete cascade,
  tier public.license_tier not null default 'starter',
  -- Null never expires.
  expires_at timestamptz,
  created_at timestamptz not null default now(),
  -- When an operator last set or imported it. Null for the automatic one.
  set_at timestamptz
);

create function internal.license_of(p_user_id uuid) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  return (
    select jsonb_build_object('active', coalesce(expires_at > now(), true), 'tier', tier, 'expiresAt', expires_at)
    from public.licenses
    where user_id = p_user_id
  );
end;
$$;

-- Of two licences, the one that lasts longer stays, though the automatic one gives way to any other that works.
-- The stores of both people log it, with the one that ended.
create function internal.merge_licenses(p_from uuid, p_into uuid) returns void
language plpgsql set search_path = '' as $$
declare
  v_holders uuid[] := array(
    select user_id from public.licenses where user_id in (p_from, p_into)
    order by set_at is not null and coalesce(expires_at > now(), true) desc, expires_at desc nulls first, tier desc, set_at desc nulls last
  );
  v_kept jsonb := internal.license_of(v_holders[1]);
  v_ended jsonb := internal.license_of(v_holders[2]);
begin
  perform internal.log_activity(
    id, case owner_id when v_holders[1] then 'license.kept' else 'license.changed' end, 'system', null,
    v_kept || jsonb_build_object('ended', v_ended)
  )
  from public.stores where owner_id = any (v_holders) and v_kept <> v_ended;
  delete from public.licenses where user_id = v_holders[2];
  update public.licenses set user_id = p_into where user_id = p_from;
end;
$$;

-- `p_changes` may hold `tier` and `expires_at`. What it leaves out stays as it is.
create function internal.change_license(p_person_id uuid, p_changes jsonb) returns void
language plpgsql set search_path = '' as $$
declare
  v_before jsonb := internal.license_of(p_person_id);
begin
  insert into public.licenses (user_id) values (p_person_id) on conflict do nothing;
  update public.licenses as license
  set (tier, expires_at) = (select tier, expires_at from jsonb_populate_record(license, p_changes)), set_at = now()
  where user_id = p_person_id;

  perform internal.log_activity(id, 'license.changed', 'operator', null, license)
  from public.stores, internal.license_of(p_person_id) as license where owner_id = p_person_id and license <> v_before;
end;
$$;

-- For the operator.
create function internal.set_license(p_email text, p_changes jsonb) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_person_id uuid := internal.person_for(p_email);
begin
  perform internal.change_license(v_person_id, p_changes);
  return jsonb_build_object(
    'email', p_email,
    'license', internal.license_of(v_person_id),
    'stores', array(select domain from public.stores where owner_id = v_person_id order by domain)
  );
end;
$$;

alter table public.licenses enable row level security;
create policy "Users read their licence" on public.licenses for select to authenticated
  using (user_id = (select internal.my_person_id()));
create policy "Users read themselves" on public.users for select to authenticated
  using (id = any (array(select user_id from public.licenses)));

revoke all on public.licenses from public, anon, authenticated, service_role;
grant select on public.licenses to authenticated, service_role;
