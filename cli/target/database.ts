import pg from "pg";
import { z } from "zod";
import { REFUSAL_CODE, refusal, refusalError } from "../../supabase/functions/_shared/platform/database/rpc.ts";
import {
  type Environment,
  SettingError,
  SettingReader,
} from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { messageOf } from "../errors.ts";

const SETTING = "SUPABASE_DB_URL";
const CONNECT_TIMEOUT_MS = 10_000;
const LOOPBACK_HOST = /^(127(\.\d+){3}|localhost|\[::1\])$/;

export function isLoopback({ hostname }: URL): boolean {
  return LOOPBACK_HOST.test(hostname);
}

/** With `sslmode` filled in: a database on another machine is reached by TLS unless the URL says otherwise. */
export function databaseUrl(env: Environment, setting = SETTING): URL {
  const url = URL.parse(new SettingReader(env).required(setting));
  if (
    !url ||
    !/^postgres(ql)?:$/.test(url.protocol) ||
    !url.hostname ||
    url.hash ||
    /%(?![\da-f]{2})/i.test(url.href)
  ) {
    throw new SettingError(setting, "must be a postgresql:// URL, with any symbols in its password percent-encoded");
  }
  if (!url.searchParams.has("sslmode")) {
    url.searchParams.set("sslmode", isLoopback(url) ? "disable" : "require");
  }
  return url;
}

/** The target's Postgres, as its `postgres` role. It connects at the first query, and again after a close or a drop. */
export class Database {
  readonly #env: Environment;
  readonly #setting: string;
  #client: Promise<pg.Client> | undefined;

  /** `setting` is the entry of `env` that holds the URL. */
  constructor(env: Environment, setting = SETTING) {
    this.#env = env;
    this.#setting = setting;
  }

  async rows<Row>(row: z.ZodType<Row>, text: string, values: unknown[] = []): Promise<Row[]> {
    return (await this.#query({ text, values })).rows.map((each) => row.parse(each));
  }

  /** The first column of the first row, or null if there is no row. */
  async value<Value>(value: z.ZodType<Value>, text: string, values: unknown[] = []): Promise<Value> {
    const [first] = (await this.#query({ text, values })).rows;
    return value.parse(first ? Object.values(first)[0] : null);
  }

  /** Whether a table or view exists. */
  has(relation: string): Promise<boolean> {
    return this.value(z.boolean(), "select to_regclass($1) is not null", [relation]);
  }

  /** Without values, the text may hold several statements. */
  async execute(text: string, values: unknown[] = []): Promise<void> {
    await this.#query({ text, values });
  }

  async close(): Promise<void> {
    const closing = this.#client;
    this.#client = undefined;
    await closing?.then((client) => client.end()).catch(() => {});
  }

  async #connect(): Promise<pg.Client> {
    const client = await connect(this.#env, this.#setting);
    const own = this.#client;
    client.once("error", () => {
      // The rest of a transaction must fail, and not run outside it.
      if (this.#client === own && client.getTransactionStatus() === "I") void this.close();
    });
    return client;
  }

  async #query(query: pg.QueryConfig): Promise<pg.QueryResult> {
    this.#client ??= this.#connect();
    try {
      return await (await this.#client).query(query);
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.code !== REFUSAL_CODE) throw error;
      throw refusalError(refusal.parse(JSON.parse(error.message)));
    }
  }
}

async function connect(env: Environment, setting: string): Promise<pg.Client> {
  const url = databaseUrl(env, setting);
  // `sslmode` then means what it does to psql and to the Supabase CLI.
  url.searchParams.set("uselibpqcompat", "true");
  const client = new pg.Client({ connectionString: url.href, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // Without a listener, a connection that breaks would end the process.
  client.on("error", () => {});
  try {
    await client.connect();
  } catch (error) {
    throw new Error(`Cannot connect to the database at ${url.host}: ${messageOf(error)}. Check ${setting}.`);
  }
  return client;
}
