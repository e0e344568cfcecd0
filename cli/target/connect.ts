import pg from "pg";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { messageOf } from "../errors.ts";
import { databaseUrl } from "./database-url.ts";

const CONNECT_TIMEOUT_MS = 10_000;
const OFFERS_NO_TLS = /does not support SSL/;
const WANTS_TLS = /no encryption|SSL off|SSL connection is required/;

/** `setting` is the entry of `env` that holds the URL. */
export async function connect(env: Environment, setting: string): Promise<pg.Client> {
  const url = databaseUrl(env, setting);
  const mode = url.searchParams.get("sslmode") ?? "";
  try {
    if (mode !== "prefer" && mode !== "allow") return await open(url, mode);
    // The driver has no mode that falls back, as psql's two do.
    return await open(url, "require").catch((error) =>
      OFFERS_NO_TLS.test(messageOf(error)) ? open(url, "disable") : Promise.reject(error),
    );
  } catch (error) {
    throw new Error(`Cannot connect to the database at ${url.host}: ${explained(messageOf(error))}. Check ${setting}.`);
  }
}

async function open(database: URL, sslmode: string): Promise<pg.Client> {
  const url = new URL(database);
  url.searchParams.set("sslmode", sslmode);
  // `sslmode` then means what it does to psql and to the Supabase CLI.
  url.searchParams.set("uselibpqcompat", "true");
  const client = new pg.Client({ connectionString: url.href, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // Without a listener, a connection that breaks would end the process.
  client.on("error", () => {});
  await client.connect();
  return client;
}

function explained(failure: string): string {
  if (OFFERS_NO_TLS.test(failure)) return "it does not offer TLS. If the way to it is private, set sslmode=disable";
  if (WANTS_TLS.test(failure)) return `${failure}. If it takes only TLS, set sslmode=require`;
  if (/client password must be/.test(failure)) return "it needs a password. Put one in the URL, or set PGPASSWORD";
  if (/certificate/.test(failure)) return `${failure}. Set sslrootcert to the path of its authority's certificate`;
  return failure;
}
