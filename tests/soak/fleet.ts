import { setTimeout as sleep } from "node:timers/promises";
import { generateKey, keyIdOf, parseKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import type { PrivateStack } from "../support/private-stack.ts";

/** Outlasts a restart of Postgres, and a lease that a killed process held. */
const PATIENCE_MS = 90_000;

/** Repeats an attempt until it gives something other than undefined. */
export async function eventually<T>(what: string, attempt: () => Promise<T | undefined>): Promise<T> {
  const giveUpAt = Date.now() + PATIENCE_MS;
  let cause: unknown;
  do {
    const result = await attempt().catch((error) => {
      cause = error;
      return undefined;
    });
    if (result !== undefined) return result;
    await sleep(100);
  } while (Date.now() < giveUpAt);
  throw new Error(`Gave up on ${what}`, { cause });
}

/** Two function processes, which take requests in turn and get each new encryption key one after the other. */
export class Fleet {
  /** Every answer's text, to search for tokens. */
  readonly answers: string[] = [];
  hasKilled = false;
  readonly #stack: PrivateStack;
  readonly #keys: string[] = [];
  readonly #members = [];
  #turn = 0;
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(stack: PrivateStack) {
    this.#stack = stack;
  }

  async start() {
    this.#members.push(...(await Promise.all([this.#launch(1), this.#launch(1)])));
  }

  async stop() {
    await this.#lastChange;
    await Promise.all(this.#members.map(({ server }) => server.close()));
  }

  /** One attempt. A broken connection counts as a 503. */
  async call(name: string, body: unknown, headers: Record<string, string>) {
    const member = this.#members[this.#turn++ % this.#members.length];
    member.busy++;
    try {
      const response = await fetch(`${member.server.origin}/functions/v1/${name}`, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body: typeof body === "string" ? body : JSON.stringify(body),
      });
      const text = await response.text();
      this.answers.push(text);
      return { status: response.status, body: JSON.parse(text) };
    } catch {
      return { status: 503, body: {} };
    } finally {
      member.busy--;
    }
  }

  /** Retries a 5xx, as Shopify and the editor do. */
  settle(name: string, body: unknown, headers: Record<string, string>) {
    return eventually(name, async () => {
      const answer = await this.call(name, body, headers);
      if (answer.status >= 500) throw new Error(JSON.stringify(answer));
      return answer;
    });
  }

  /** Leaves stores that a killed run holds to a later one. */
  maintain() {
    return this.settle("maintenance", {}, { "x-maintenance-secret": this.#stack.info.env.MAINTENANCE_SECRET });
  }

  sql(query: string, values: unknown[] = []) {
    return eventually(query, () => this.#stack.sql(query, values));
  }

  kill() {
    this.hasKilled = true;
    return this.#inTurn(() => Promise.all(this.#members.map(({ server }) => server.processes[0].kill())));
  }

  restartPostgres() {
    return this.#inTurn(() => this.#stack.postgres.restart());
  }

  /** Moves the process that is behind to its next key, and takes its oldest key away for good. */
  rotate() {
    return this.#inTurn(async () => {
      const index = this.#members[0].generation <= this.#members[1].generation ? 0 : 1;
      const old = this.#members[index];
      const retiring = keyIdOf(parseKey(this.#key(old.generation - 1)));
      await eventually("retiring a key", async () => {
        if ((await this.sql("select from internal.sealed_values where key_id = $1", [retiring])).length === 0)
          return true;
        await this.maintain();
      });
      this.#members[index] = await this.#launch(old.generation + 1);
      while (old.busy > 0) await sleep(20);
      await old.server.close();
    });
  }

  async #launch(generation: number) {
    const server = await this.#stack.startFunctions({
      SHOPIFY_TOKEN_ENCRYPTION_KEY: this.#key(generation),
      SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY: [this.#key(generation - 1), this.#key(generation + 1)].join(),
      SHOPIFY_MIGRATE_TOKENS: String(generation % 2 === 0),
      RATE_LIMIT_PER_MINUTE: "1000000",
    });
    return { server, generation, busy: 0 };
  }

  #key(generation: number) {
    this.#keys[generation] ??= generateKey();
    return this.#keys[generation];
  }

  #inTurn(change: () => Promise<unknown>) {
    const changing = this.#lastChange.then(change);
    this.#lastChange = changing.catch(() => {});
    return changing;
  }
}
