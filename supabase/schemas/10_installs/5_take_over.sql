-- The shop's account owner can always take its store. It goes to whoever has their Shopify address today, since a shop
-- may be sold with its login and its mailbox.

-- Null unless the caller is the account owner, and taking the store would change something.
create function internal.offer_take_over(p_caller internal.caller, p_staff internal.shopify_staff) returns jsonb
language plpgsql stable set search_path = '' as $$
declare
  v_heir_id uuid := internal.person_at(p_staff.email);
begin
  return (
    select internal.describe_take_over(id, v_heir_id, p_staff.email) from public.stores
    where id = p_caller.store_id and p_staff.account_owner and p_staff.email is not null
      and (internal.is_held(id) or (owner_id = v_heir_id and owner_id = p_caller.person_id) is not true)
  );
end;
$$;

-- The edge function has just asked Shopify who the caller is. It connects the store again if `needs_token` says so.
create function public.take_over_store(p_caller jsonb, p_keep_team boolean, p_shown jsonb default '{}') returns jsonb
language plpgsql security definer set search_path = '' as $$
declare
  v_store public.stores := internal.lock_shop(null, array[p_caller ->> 'shopify_domain']);
  v_caller internal.caller := internal.admit(p_caller);
  v_staff internal.shopify_staff := internal.known_staff(p_caller);
  v_needs_token boolean;
  v_taken jsonb;
begin
  if not v_staff.account_owner then
    perform internal.refuse('INSUFFICIENT_PERMISSIONS', '{"message": "Only the shop''s account owner can take its store."}');
  elsif v_staff.email is null then
    perform internal.refuse('EMAIL_NOT_CONFIRMED', '{"message": "Verify your email in your Shopify account first."}');
  elsif v_store.id is null then
    perform internal.refuse('STORE_NOT_FOUND', '{"message": "This shop has no store yet. Open the app first."}');
  end if;
  v_caller.person_id := internal.person_for(v_staff.email);
  perform internal.refuse_if_banned(v_caller.person_id);
  v_needs_token := internal.describe_take_over(v_store.id, v_caller.person_id, v_staff.email) -> 'replaces_token';
  v_taken := internal.take_store(v_store.id, v_caller, 'account_owner', p_keep_team, p_shown);

  -- The seller knows a token that they pasted, and may revoke it. With none, any staff member's call connects the store.
  delete from public.store_shopify_credentials where store_id = v_store.id and v_needs_token;
  delete from internal.matched_staff where store_id = v_store.id and staff_id = v_staff.staff_id;
  perform internal.match_staff(v_staff, v_store.id);
  return internal.answer(v_caller, v_taken || jsonb_build_object('needs_token', v_needs_token), v_taken ->> 'domain');
exception when sqlstate 'PT400' then
  return internal.refusal(v_caller, sqlerrm);
end;
$$;
