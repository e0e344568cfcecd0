import { installAuthSchema } from "./lite.ts";
import { withConnection } from "./postgres.ts";
import { connectingAs, SUPERUSER } from "./roles.ts";

const HOSTED_GRANTS = `
  create schema if not exists extensions authorization postgres;
  create extension if not exists pgcrypto schema extensions;
  grant usage on schema public, extensions, auth to postgres, anon, authenticated, service_role;
  grant usage on schema auth to supabase_auth_admin;
  grant all on all tables in schema auth to supabase_auth_admin;
  grant all on all sequences in schema auth to supabase_auth_admin;
  grant select, insert, update, delete, references, trigger on all tables in schema auth to postgres;
`;

/** Gives a database what a new hosted project has before its first migration. Safe to repeat. */
export async function installSupabaseSchema(databaseUrl: string): Promise<void> {
  const superuserUrl = connectingAs(SUPERUSER, databaseUrl);
  await installAuthSchema(superuserUrl);
  await withConnection(superuserUrl, (client) => client.query(HOSTED_GRANTS));
}
