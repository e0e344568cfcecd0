-- One label of a domain in ASCII, by RFC 3492.
create function internal.punycode(p_label text) returns text
language plpgsql immutable strict parallel safe set search_path = '' as $$
declare
  c_digits constant text := 'abcdefghijklmnopqrstuvwxyz0123456789';
  v_points integer[] := array(select ascii(letter) from string_to_table(p_label, null) as letter);
  v_plain text := regexp_replace(p_label, '[^\u0001-\u007f]', '', 'g');
  v_result text := 'xn--' || coalesce(nullif(v_plain, '') || '-', '');
  v_done integer := length(v_plain);
  v_last integer := 128;
  v_bias integer := 72;
  v_delta bigint := 0;
  v_next integer;
  v_point integer;
  v_rest bigint;
  v_step integer;
  v_threshold integer;
begin
  if v_plain = p_label then return p_label; end if;
  for v_next in select distinct point from unnest(v_points) as point where point > 127 order by 1 loop
    v_delta := v_delta + (v_next - v_last)::bigint * (v_done + 1);
    foreach v_point in array v_points loop
      v_delta := v_delta + (v_point < v_next)::integer;
      continue when v_point <> v_next;

      v_rest := v_delta;
      v_step := 36;
      loop
        v_threshold := least(greatest(v_step - v_bias, 1), 26);
        exit when v_rest < v_threshold;
        v_result := v_result || substr(c_digits, (v_threshold + (v_rest - v_threshold) % (36 - v_threshold))::integer + 1, 1);
        v_rest := (v_rest - v_threshold) / (36 - v_threshold);
        v_step := v_step + 36;
      end loop;
      v_result := v_result || substr(c_digits, v_rest::integer + 1, 1);

      v_delta := v_delta / case when v_done = length(v_plain) then 700 else 2 end;
      v_done := v_done + 1;
      v_delta := v_delta + v_delta / v_done;
      v_bias := 0;
      while v_delta > 455 loop
        v_delta := v_delta / 35;
        v_bias := v_bias + 36;
      end loop;
      v_bias := v_bias + 36 * v_delta / (v_delta + 38);
      v_delta := 0;
    end loop;
    v_delta := v_delta + 1;
    v_last := v_next + 1;
  end loop;
  return v_result;
end;
$$;

create function internal.ascii_domain(p_domain text) returns text
language plpgsql immutable strict parallel safe set search_path = '' as $$
begin
  return (
    select string_agg(internal.punycode(label), '.' order by position)
    from string_to_table(normalize(lower(p_domain collate pg_c_utf8), nfkc), '.') with ordinality as labels (label, position)
  );
end;
$$;

-- An email address as mail delivers it: in lower case, with its domain in punycode. Browsers send Auth that form,
-- and people type the other. It runs as its owner, since an index on the old app's tables calls it.
create function internal.address_of(p_email text) returns text
language plpgsql immutable strict parallel safe security definer set search_path = '' as $$
declare
  v_email text := lower(p_email collate pg_c_utf8);
begin
  if octet_length(v_email) = length(v_email) then return v_email; end if;
  return normalize(substring(v_email from '^.*@'), nfc) || internal.ascii_domain(substring(v_email from '[^@]*$'));
end;
$$;
grant execute on function internal.address_of to service_role;

-- Enough for someone to know their own address by, and not enough to write to it.
create function internal.address_hint(p_email text) returns text
language sql immutable strict parallel safe set search_path = ''
return left(p_email, 1) || '•••@' || substring(p_email from '@([^@])[^@]*$') || '•••'
  || coalesce(substring(p_email from '\.[^.@]+$'), '');
