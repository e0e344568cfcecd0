import pg from "pg";

export const SUPERUSER = "supabase_admin";

/** The roles of a hosted project. Those that log in share one password. */
export function createRolesSql(password: string): string {
  const secret = pg.escapeLiteral(password);
  return `
    alter role ${SUPERUSER} password ${secret};
    create role anon noinherit;
    create role authenticated noinherit;
    create role service_role noinherit bypassrls;
    create role supabase_auth_admin noinherit;
    create role postgres login createdb createrole bypassrls password ${secret}
      in role anon, authenticated, service_role, pg_monitor, pg_signal_backend;
    alter role postgres set search_path = "$user", public, extensions;
    alter database postgres owner to postgres;
    -- Lite serves Auth and reads the schema as this role, and switches to the caller's for each Data API request.
    create role authenticator login password ${secret} in role postgres, supabase_auth_admin;
    alter role authenticator set statement_timeout = '8s';
  `;
}

/** The same database, as another role. */
export function connectingAs(role: typeof SUPERUSER | "authenticator", databaseUrl: string): string {
  const url = new URL(databaseUrl);
  url.username = role;
  return url.href;
}
