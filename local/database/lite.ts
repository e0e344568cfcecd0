// Supabase's Auth and Data API, from @supabase/lite. Every correction to Lite is applied here.
import { AsyncLocalStorage } from "node:async_hooks";
import { appendFileSync } from "node:fs";
import { format } from "node:util";
import { App, type EmailDriver } from "@supabase/lite";
import { createPostgresConnection, type PostgresConnection } from "@supabase/lite/postgres";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { authTemplates } from "../mailbox/auth-templates.ts";
import { textOf } from "../mailbox/html-text.ts";
import { AddressChanges, HALF_CONFIRMED } from "./lite-address-change.ts";
import { endWhatAPasswordEnds } from "./lite-password-change.ts";
import { connectingAs } from "./roles.ts";

export interface LiteOptions {
  databaseUrl: string;
  apiUrl: string;
  /** Where the links in Auth's mail lead. */
  portalUrl: string;
  jwtSecret: string;
  publishableKey: string;
  secretKey: string;
  email: EmailDriver;
  logFile: string;
}

export interface Lite {
  fetch(request: Request): Promise<Response>;
  close(): Promise<void>;
}

const HOSTED_MAX_ROWS = 1000;
const POOL_SIZE = 20;
const NAME_ARRAY_OID = 1003;
const TEXT_ARRAY_OID: number = 1009;

// Lite prints every refused query with console.error, and takes no logger. During its requests that goes to a file.
const errorLog = new AsyncLocalStorage<string>();
const printError = console.error;
console.error = (...values: unknown[]): void => {
  const file = errorLog.getStore();
  if (file) appendFileSync(file, `${format(...values)}\n`, { mode: 0o600 });
  else printError(...values);
};

// Lite's own versions read only the single-claim settings, and it never sets the one for the email.
const CLAIM_FUNCTIONS = Object.entries({ uid: ["sub", "uuid"], role: ["role", "text"], email: ["email", "text"] })
  .map(
    ([name, [claim, type]]) => `
      create or replace function auth.${name}() returns ${type} language sql stable as $$
        select coalesce(
          nullif(current_setting('request.jwt.claim.${claim}', true), ''),
          nullif(current_setting('request.jwt.claims', true), '')::jsonb ->> '${claim}'
        )::${type}
      $$;`,
  )
  .join("");

// Hosted Auth finds a mailed link by its row here. Lite has no such table, and the product's SQL deletes from it.
const ONE_TIME_TOKENS = `
  create table if not exists auth.one_time_tokens (
    user_id uuid not null references auth.users on delete cascade,
    token_type text not null,
    primary key (user_id, token_type)
  );`;

export async function installAuthSchema(superuserUrl: string): Promise<void> {
  const { connection, pool } = connect(superuserUrl);
  try {
    await new App({ connection, auth: { enabled: true, jwt_secret: crypto.randomUUID() } }).ensureSystemSchema();
    await pool.query(CLAIM_FUNCTIONS + ONE_TIME_TOKENS);
    // Lite also creates the migration history, which the Supabase CLI must be able to write and alter.
    await pool.query(`
      alter schema supabase_migrations owner to postgres;
      alter table if exists supabase_migrations.schema_migrations owner to postgres;
      alter table if exists supabase_migrations.seed_files owner to postgres;
    `);
  } finally {
    await pool.end();
  }
}

/** Lite reads the schema once, so migrations come first. */
export async function startLite(options: LiteOptions): Promise<Lite> {
  const { connection, pool } = connect(connectingAs("authenticator", options.databaseUrl));
  const addressChanges = new AddressChanges(pool, options.email);
  const email: EmailDriver = {
    // Lite puts its own words and link in the text, whatever the template says.
    async send(message) {
      const mail = { ...message, text: await textOf(message.html ?? "") };
      addressChanges.notice(mail);
      await options.email.send(mail);
    },
  };
  const app = new App({
    connection,
    api: { external_url: options.apiUrl, schemas: ["public"], max_rows: HOSTED_MAX_ROWS },
    auth: {
      enabled: true,
      site_url: options.portalUrl,
      additional_redirect_urls: [`${options.portalUrl}/**`],
      jwt_secret: options.jwtSecret,
      publishable_key: options.publishableKey,
      secret_key: options.secretKey,
      email: { enable_confirmations: true, max_frequency: "0s", template: authTemplates() },
    },
    options: { server: { admin: false, disableStudio: true }, drivers: { email } },
  });
  await app.init();
  await connection.introspect({ useCache: true });

  async function serve(request: Request): Promise<Response> {
    const route = `${request.method} ${new URL(request.url).pathname}`;
    if (route === "GET /auth/v1/verify") return verifyLink(app, addressChanges, request, options.portalUrl);
    if (route === "POST /auth/v1/verify") return verifyCode(app, addressChanges, request);
    if (route === "PUT /auth/v1/user" || route === "POST /auth/v1/resend") {
      const hasPassword = request.method === "PUT" && Boolean((await peekJson(request))?.password);
      const response = await app.fetch(request);
      if (hasPassword && response.ok) await endWhatAPasswordEnds(app, pool, request, (await peekJson(response))?.id);
      await addressChanges.mailNewAddresses();
      return response;
    }
    if (route === "POST /auth/v1/otp" || route === "POST /auth/v1/magiclink") return sendSignInMail(app, pool, request);
    return withDeadlockCode(await app.fetch(request));
  }

  return { fetch: (request) => errorLog.run(options.logFile, serve, request), close: () => pool.end() };
}

async function verifyLink(
  app: Pick<Lite, "fetch">,
  addressChanges: AddressChanges,
  request: Request,
  portalUrl: string,
): Promise<Response> {
  const url = new URL(request.url);
  if (url.searchParams.get("type") !== "email_change") return app.fetch(request);
  const token = await addressChanges.confirm(url.searchParams.get("token") ?? "");
  if (token === null) return Response.redirect(`${portalUrl}#${new URLSearchParams({ message: HALF_CONFIRMED })}`, 303);
  url.searchParams.set("token", token);
  return app.fetch(new Request(url, request));
}

async function verifyCode(
  app: Pick<Lite, "fetch">,
  addressChanges: AddressChanges,
  request: Request,
): Promise<Response> {
  const body = await peekJson(request);
  const { url, method, headers } = request;
  const send = (json: object): Promise<Response> =>
    app.fetch(new Request(url, { method, headers, body: JSON.stringify(json) }));

  // Lite does not know `type: "email"`, and its "magiclink" covers the same codes.
  if (body?.type === "email") return send({ ...body, type: "magiclink" });
  if (body?.type !== "email_change") return app.fetch(request);
  const token = await addressChanges.confirm(String(body.token_hash));
  return token === null ? Response.json({ msg: HALF_CONFIRMED }) : send({ type: body.type, token_hash: token });
}

/** Lite counts a new address as confirmed once a sign-in mail is sent to it, rather than once that is opened. */
async function sendSignInMail(app: Pick<Lite, "fetch">, pool: pg.Pool, request: Request): Promise<Response> {
  const email = String((await peekJson(request))?.email).toLowerCase();
  const { rowCount: isKnown } = await pool.query("select from auth.users where email = $1", [email]);
  const response = await app.fetch(request);
  if (!isKnown) await pool.query("update auth.users set email_confirmed_at = null where email = $1", [email]);
  return response;
}

/** PostgREST passes on every SQLSTATE, and Lite only those that it knows. */
async function withDeadlockCode(response: Response): Promise<Response> {
  const error = response.ok ? null : await peekJson(response);
  if (error?.message !== "error: deadlock detected") return response;
  return Response.json({ ...error, code: "40P01" }, { status: 500 });
}

function peekJson(message: Request | Response): Promise<Record<string, unknown> | null> {
  return message
    .clone()
    .json()
    .catch(() => null);
}

/**
 * Lite's own driver, postgres.js, encodes jsonb arguments twice, and hangs for good when Postgres restarts under
 * load. Lite reaches the database only through Kysely, so it is given one that runs on `pg`.
 */
function connect(url: string): { connection: PostgresConnection; pool: pg.Pool } {
  const pool = new pg.Pool({ connectionString: url, ssl: false, max: POOL_SIZE, types: resultTypes() });
  // A lost connection fails the query that was using it, and the pool opens another.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  const connection = createPostgresConnection({ url });
  Object.assign(connection, {
    kysely: new Kysely({ dialect: new PostgresDialect({ pool }) }),
    // In any other state, Lite's first Data API request grants everything on every table to every role.
    rlsState: "active",
  });
  return { connection, pool };
}

/** Timestamps in ISO 8601, as PostgREST writes them. A number too large for JavaScript stays text, unrounded. */
function resultTypes(): pg.CustomTypesConfig {
  const { INT8, NUMERIC, DATE, INTERVAL, TIMESTAMP, TIMESTAMPTZ } = pg.types.builtins;
  const types = new pg.TypeOverrides();
  // Lite's introspection reads arrays of names.
  types.setTypeParser(NAME_ARRAY_OID, pg.types.getTypeParser(TEXT_ARRAY_OID));
  for (const oid of [DATE, INTERVAL]) types.setTypeParser(oid, String);
  for (const oid of [INT8, NUMERIC]) {
    types.setTypeParser(oid, (text) => (Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text));
  }
  for (const oid of [TIMESTAMP, TIMESTAMPTZ]) {
    types.setTypeParser(oid, (text) => text.replace(" ", "T").replace(/\+00$/, "+00:00"));
  }
  return types;
}
