-- Postgres lets everyone run a new function, and an older Supabase project grants it to each API role by name too.
-- Those in `public` are for the edge functions alone. One in `internal` has only the grants that stand beside it.
revoke all on all functions in schema internal from public;
revoke all on all functions in schema public from public, anon, authenticated;
grant execute on all functions in schema public to service_role;
