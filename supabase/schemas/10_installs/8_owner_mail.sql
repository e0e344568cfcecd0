-- What owners have yet to be told. A row is written with its event, and goes when the mail server has taken it.
create table internal.owner_mails (
  id uuid primary key default gen_random_uuid(),
  store_id uuid references public.stores on delete cascade,
  event text not null check (
    event in ('needs_reconnect', 'held', 'taken_with_team', 'taken_without_team', 'uninstalled', 'handed_over')
  ),
  -- Whom it is for, who may no longer be the owner. Null means whoever owns the store or the organization when it is sent.
  former_owner_id uuid references public.users on delete cascade,
  attempts integer not null default 0,
  send_at timestamptz not null default now(),
  expires_at timestamptz not null default now() + interval '3 days',
  organization_id uuid references public.organizations on delete cascade,
  constraint is_about_one_team check (num_nonnulls(store_id, organization_id) = 1)
);
create index owner_mails_by_store on internal.owner_mails (store_id);
create index owner_mails_by_organization on internal.owner_mails (organization_id);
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

create function internal.tell_new_owner(p_team internal.teams) returns void
language plpgsql set search_path = '' as $$
begin
  if p_team.kind = 'store' then
    perform internal.tell_owner(id, 'handed_over', owner_id) from public.stores where id = p_team.id;
  else
    delete from internal.owner_mails where organization_id = p_team.id;
    insert into internal.owner_mails (organization_id, event) values (p_team.id, 'handed_over');
  end if;
end;
$$;

create function internal.tell_of_uninstall() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  perform internal.tell_owner(new.id, 'uninstalled');
  return null;
end;
$$;
create trigger tell_of_uninstall after update of uninstalled_at on public.stores for each row
  when (old.uninstalled_at is null and new.uninstalled_at is not null) execute function internal.tell_of_uninstall();

-- `to` is null if the mail is no longer worth sending: the trouble has ended, or there is no owner.
create function internal.describe_owner_mail(p_mail internal.owner_mails) returns jsonb
language plpgsql stable set search_path = '' as $$
begin
  if p_mail.organization_id is not null then
    return (
      select jsonb_build_object('id', p_mail.id, 'event', p_mail.event, 'organization', slug, 'to', owner.email)
      from public.organizations left join public.organization_users as owner on organization_id = id and role = 'owner'
      where id = p_mail.organization_id
    );
  end if;
  return (
    select jsonb_build_object(
      'id', p_mail.id, 'event', p_mail.event, 'shopify_domain', store.shopify_domain,
      'uninstalled_at', store.uninstalled_at, 'is_licensed', connection.license @> '{"active": true}' is true,
      'to', case when case p_mail.event
        when 'needs_reconnect' then connection.needs_reconnect
        when 'held' then connection.held
        when 'uninstalled' then store.uninstalled_at is not null and store.redacted_at is null
        when 'handed_over' then store.owner_id = p_mail.former_owner_id
        else true
      end then internal.email_of(coalesce(p_mail.former_owner_id, store.owner_id)) end
    )
    from public.stores as store join internal.connections as connection on connection.store_id = store.id
    where store.id = p_mail.store_id
  );
end;
$$;

-- Hands each due mail to one sender, and sets the next attempt in case this one fails. A sender names the events that it
-- can word. The default is for the last release's functions.
create function public.take_owner_mails(
  p_limit integer, p_shopify_domain text default null,
  p_events text[] default '{needs_reconnect,held,taken_with_team,taken_without_team}'
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_mails jsonb;
begin
  with taken as (
    update internal.owner_mails as mail set
      attempts = attempts + 1, send_at = now() + least(interval '2 minutes' * 2 ^ least(attempts, 9), interval '6 hours')
    where id = any (array(
      select id from internal.owner_mails
      where send_at <= now() and event = any (p_events)
        and (p_shopify_domain is null or store_id = internal.proven_store(p_shopify_domain))
      order by send_at limit p_limit for update skip locked
    ))
    returning mail
  )
  select coalesce(jsonb_agg(internal.describe_owner_mail(mail)), '[]') into v_mails from taken;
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
