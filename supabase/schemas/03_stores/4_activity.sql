create table public.store_activity (
  id bigint generated always as identity primary key,
  store_id uuid not null references public.stores on delete cascade,
  action text not null,
  actor_kind public.actor_kind not null,
  actor text,
  -- Every member reads this, so it holds no secret and no metaobject value.
  details jsonb not null default '{}',
  created_at timestamptz not null default now()
);
create index store_activity_by_store on public.store_activity (store_id, id);

create function internal.keep_activity() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  if tg_op = 'DELETE' and (
    old.created_at < nullif(current_setting('kustomizer.prune_activity_before', true), '')::timestamptz
    or not exists (select from public.stores where id = old.store_id)
  ) then
    return old;
  end if;
  -- The one change allowed: a redacted store forgets people, as the actor or among the details.
  if tg_op = 'UPDATE' and (new.actor is null or new.actor = old.actor) and new.details <@ old.details
    and to_jsonb(new) - '{actor,details}'::text[] = to_jsonb(old) - '{actor,details}'::text[]
    and exists (select from public.stores where id = old.store_id and redacted_at is not null)
  then
    return new;
  end if;
  raise insufficient_privilege using message = 'The activity log is append-only. Its rows go only with their store, or by ACTIVITY_RETENTION_DAYS.';
end;
$$;
create trigger append_only before update or delete on public.store_activity
  for each row execute function internal.keep_activity();
create trigger never_truncated before truncate on public.store_activity execute function internal.keep_activity();

create function internal.log_activity(
  p_store_id uuid, p_action text, p_actor_kind public.actor_kind, p_actor text default null, p_details jsonb default '{}'
) returns void
language plpgsql set search_path = '' as $$
begin
  insert into public.store_activity (store_id, action, actor_kind, actor, details)
  values (p_store_id, p_action, p_actor_kind, p_actor, p_details);
end;
$$;

-- Those of the log's first `p_limit` entries that are older than `p_before`. Ids rise with time, so this needs no index.
create function internal.oldest_activity(p_before timestamptz, p_limit integer) returns bigint[]
language sql stable set search_path = ''
return array(
  select id from (select id, created_at from public.store_activity order by id limit p_limit) as first
  where created_at < p_before
);

create function internal.prune_activity(p_before timestamptz, p_limit integer) returns integer
language plpgsql set search_path = '' as $$
declare
  v_ids bigint[] := internal.oldest_activity(p_before, p_limit);
  v_count integer;
begin
  -- For `keep_activity`, until the commit.
  perform set_config('kustomizer.prune_activity_before', p_before::text, true);
  delete from public.store_activity
  where id = any (array(select id from public.store_activity where id = any (v_ids) for update skip locked));
  get diagnostics v_count = row_count;
  return v_count;
end;
$$;

create function public.list_store_activity(
  p_caller jsonb, p_spellings text[], p_limit integer, p_before bigint default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_access internal.access;
  v_rows jsonb[];
begin
  v_access := internal.authorize(v_caller, p_spellings, 'reader');
  v_rows := array(
    select to_jsonb(entry) - 'store_id'
    from public.store_activity as entry
    where store_id = (v_access.store).id and id < coalesce(p_before, 9223372036854775807)
    order by id desc
    limit p_limit + 1
  );
  return internal.answer(v_caller, jsonb_build_object(
    'activity', v_rows[:p_limit],
    'next_before', case when cardinality(v_rows) > p_limit then v_rows[p_limit] -> 'id' end
  ), (v_access.store).domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

alter table public.store_activity enable row level security;
create policy "Members read their stores' activity" on public.store_activity for select to authenticated
  using (store_id = any (array(select internal.my_store_ids())));

revoke all on public.store_activity from public, anon, authenticated, service_role;
revoke all on sequence public.store_activity_id_seq from public, anon, authenticated, service_role;
grant select on public.store_activity to authenticated, service_role;
