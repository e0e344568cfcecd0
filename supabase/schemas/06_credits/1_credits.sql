create table internal.credit_balances (
  store_id uuid primary key references public.stores on delete cascade,
  -- The upper bound is the largest whole number that JSON's readers keep exact.
  balance bigint not null default 0 check (balance between 0 and 9007199254740991)
);
alter table internal.credit_balances enable row level security;

-- A store's amounts add up to its balance: grants are positive, and spending is negative.
create table internal.credit_ledger (
  id bigint generated always as identity primary key,
  store_id uuid not null references internal.credit_balances on delete cascade,
  amount bigint not null check (amount <> 0),
  balance_after bigint not null,
  description text,
  idempotency_key text,
  actor_kind public.actor_kind not null,
  actor text,
  created_at timestamptz not null default clock_timestamp()
);
create index credit_ledger_by_store on internal.credit_ledger (store_id, id);
-- Operators and stores choose their keys without knowing each other's.
create unique index credit_ledger_once on internal.credit_ledger (store_id, idempotency_key, (amount > 0));
alter table internal.credit_ledger enable row level security;

create function internal.open_credit_balance() returns trigger
language plpgsql security definer set search_path = '' as $$
begin
  insert into internal.credit_balances (store_id) values (new.id);
  return null;
end;
$$;
create trigger open_credit_balance after insert on public.stores
  for each row execute function internal.open_credit_balance();

-- The one way to change a balance. With an idempotency key that was used before, it answers as it did then.
create function internal.change_credits(
  p_store_id uuid, p_amount bigint, p_description text, p_idempotency_key text,
  p_actor_kind public.actor_kind, p_actor text
) returns jsonb
language plpgsql set search_path = '' as $$
declare
  v_balance bigint;
  v_entry internal.credit_ledger;
begin
  select balance into v_balance from internal.credit_balances where store_id = p_store_id for no key update;
  select * into v_entry from internal.credit_ledger
  where store_id = p_store_id and idempotency_key = p_idempotency_key and (amount > 0) = (p_amount > 0);

  if v_entry.amount <> p_amount then
    perform internal.refuse(
      'IDEMPOTENCY_KEY_REUSED', jsonb_build_object('details', jsonb_build_object('amount', abs(v_entry.amount)))
    );
  elsif v_entry.id is null then
    if v_balance + p_amount < 0 then
      perform internal.refuse(
        'INSUFFICIENT_CREDITS', jsonb_build_object('details', jsonb_build_object('balance', v_balance))
      );
    end if;
    update internal.credit_balances set balance = v_balance + p_amount where store_id = p_store_id;
    insert into internal.credit_ledger (store_id, amount, balance_after, description, idempotency_key, actor_kind, actor)
    values (p_store_id, p_amount, v_balance + p_amount, p_description, p_idempotency_key, p_actor_kind, p_actor)
    returning * into v_entry;
  end if;
  return jsonb_build_object('balance', v_entry.balance_after, 'entry', to_jsonb(v_entry) - 'store_id');
end;
$$;

create function internal.grant_credits(p_store_id uuid, p_amount bigint, p_description text, p_idempotency_key text)
returns jsonb
language plpgsql set search_path = '' as $$
begin
  if p_amount <= 0 then raise check_violation using message = 'An amount to grant is above zero.'; end if;
  return internal.change_credits(p_store_id, p_amount, p_description, p_idempotency_key, 'operator', null);
end;
$$;

-- Stable, so that the balance and the ledger are read at one moment.
create function internal.describe_credits(p_store_id uuid, p_limit integer, p_before bigint default null) returns jsonb
language plpgsql stable set search_path = '' as $$
declare
  v_rows jsonb[] := array(
    select to_jsonb(entry) - 'store_id'
    from internal.credit_ledger as entry
    where store_id = p_store_id and id < coalesce(p_before, 9223372036854775807)
    order by id desc
    limit p_limit + 1
  );
begin
  return jsonb_build_object(
    'balance', (select balance from internal.credit_balances where store_id = p_store_id),
    'ledger', v_rows[:p_limit],
    'next_before', case when cardinality(v_rows) > p_limit then v_rows[p_limit] -> 'id' end
  );
end;
$$;

create function public.get_credits(p_caller jsonb, p_spellings text[], p_limit integer, p_before bigint default null)
returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize(v_caller, p_spellings, 'reader')).store;
  return internal.answer(v_caller, internal.describe_credits(v_store.id, p_limit, p_before), v_store.domain);
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;

create function public.spend_credits(
  p_caller jsonb, p_spellings text[], p_amount bigint, p_idempotency_key text, p_description text default null
) returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_caller internal.caller := internal.admit(p_caller);
  v_store public.stores;
begin
  v_store := (internal.authorize(v_caller, p_spellings, 'admin')).store;
  if p_amount <= 0 then raise check_violation using message = 'An amount to spend is above zero.'; end if;
  return internal.answer(
    v_caller,
    internal.change_credits(v_store.id, -p_amount, p_description, p_idempotency_key, v_caller.kind, v_caller.name),
    v_store.domain
  );
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
