import pg from "pg";
import { z } from "zod";
import { REFUSAL_CODE, refusal, refusalError } from "../../supabase/functions/_shared/platform/database/rpc.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { connect } from "./connect.ts";
import { DATABASE_SETTING } from "./database-url.ts";

/** The target's Postgres, as its `postgres` role. It connects at the first query, and again after a close or a drop. */
export class Database {
  readonly #env: Environment;
  readonly #setting: string;
  #client: Promise<pg.Client> | undefined;

  /** `setting` is the entry of `env` that holds the URL. */
  constructor(env: Environment, setting = DATABASE_SETTING) {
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
