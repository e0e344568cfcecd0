-- What owners have yet to be told. A row is written with its event, and goes when the mail server has taken it.
create table internal.owner_mails (
  id uuid primary key default gen_random_uuid(),
  store_id uuid not null references public.stores on delete cascade,
  event text not null check (event in ('needs_reconnect', 'held', 'taken_with_team', 'taken_without_team')),
  -- Null means whoever owns the store when it is sent.
  former_owner_id uuid references public.users on delete cascade,
  attempts integer not null default 0,
  send_at timestamptz not null default now(),
  expires_at timestamptz not null default now() + interval '3 days'
);
create index owner_mails_by_store on internal.owner_mails (store_id);
create index owner_mails_by_person on internal.owner_mails (former_owner_id);
create index owner_mails_due on internal.owner_mails (send_at);
alter table internal.owner_mails enable row level security;
insert into internal.retention (table_name) values ('internal.owner_mails');

create function internal.tell_owner(p_store_id uuid, p_event text, p_former_owner_id uuid default null) returns void
language plpgsql set search_path = '' as $$
begin
  -- An unsent one is about a trouble that has ended, and would now be taken for this one.
  delete from internal.owner_mails where store_id = p_store_id and event = p_event and former_owner_id is null;
  insert into internal.owner_mails (store_id, event, former_owner_id) values (p_store_id, p_event, p_former_owner_id);
end;
$$;

-- Hands each due mail to one sender, and sets the next attempt in case this one fails. `to` is null if the mail is no
-- longer worth sending: the trouble has ended, or there is no owner.
create function public.take_owner_mails(p_limit integer, p_shopify_domain text default null) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_mails jsonb;
begin
  with taken as (
    update internal.owner_mails set
      attempts = attempts + 1, send_at = now() + least(interval '2 minutes' * 2 ^ least(attempts, 9), interval '6 hours')
    where id = any (array(
      select id from internal.owner_mails
      where send_at <= now() and (p_shopify_domain is null or store_id = internal.proven_store(p_shopify_domain))
      order by send_at limit p_limit for update skip locked
    ))
    returning *
  )
  select coalesce(jsonb_agg(jsonb_build_object(
    'id', taken.id, 'event', event, 'shopify_domain', connection.shopify_domain,
    'to', case when case event when 'needs_reconnect' then needs_reconnect when 'held' then held else true end
      then internal.email_of(coalesce(former_owner_id, store.owner_id)) end
  )), '[]') into v_mails
  from taken join internal.connections as connection using (store_id) join public.stores as store on store.id = taken.store_id;
  return v_mails;
end;
$$;

create function public.finish_owner_mail(p_id uuid) returns void
language plpgsql security definer set search_path = '' as $$
begin
  delete from internal.owner_mails where id = p_id;
end;
$$;

create function public.count_owner_mails(p_limit integer) returns integer
language sql stable security definer set search_path = ''
return (select count(*) from (select from internal.owner_mails where send_at <= now() limit p_limit) as due);
