import type pg from "pg";
import { generateKey } from "../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { Settings } from "../supabase/functions/_shared/platform/settings/settings.ts";
import type { BenchStore, Rig } from "./rig.ts";
import { seedStores } from "./seed-stores.ts";

export const OLD_KEY = generateKey();

/** Beyond the stores that other measures seed. */
const FIRST_SEED = 5_000_000;
const SEALED_ROWS = 1000;
const PARTNERS = 30;

const DUE = {
  renew: "refresh_expires_at = now() + interval '1 day'",
  check: "access_expires_at = now(), last_validated_at = now() - interval '2 days'",
  migrate: "token_kind = 'non_expiring', access_expires_at = null, refresh_expires_at = null",
};

/** Makes more work of each kind due than one invocation can do. */
export class Backlogs {
  readonly #rig: Rig;
  readonly #database: pg.Client;

  constructor(rig: Rig, database: pg.Client) {
    this.#rig = rig;
    this.#database = database;
  }

  /** The partners sign with HMAC, which costs the most. */
  async prepare(partnerOrigin: string): Promise<void> {
    await seedStores(this.#rig.stack.db_url, FIRST_SEED, FIRST_SEED + SEALED_ROWS - 1);
    const { keyRing } = new Settings(this.#rig.stack.env);
    for (let index = 0; index < PARTNERS; index++) {
      const id = crypto.randomUUID();
      const paths = ["connect", "verify", "approved", "disconnect", "sync"].map((name) => [`${name}_path`, "/"]);
      const partner = {
        ...Object.fromEntries(paths),
        slug: `bench-${index}`,
        name: "Bench",
        email: "partner@bench.example",
        base_url: partnerOrigin,
        auth_mode: "hmac",
        connect_mode: "nonce",
        permission: "READ_ONLY",
      };
      const key = { id, sealed: await keyRing.seal(generateKey(), id) };
      await this.#database.query("select internal.add_partner($1, $2)", [partner, key]);
    }
  }

  /** Leaves nothing due. */
  async clear(): Promise<void> {
    await this.#database.query(`
      update public.store_shopify_credentials set upkeep_retry_at = 'infinity';
      delete from public.store_shopify_credentials where shopify_domain like 'seed-%';
      delete from internal.partner_connections;
      delete from internal.owner_mails`);
    for (const { domain } of this.#rig.stores) await this.#rig.shopify.clearFaults(domain);
  }

  async tokens(task: keyof typeof DUE, stores: BenchStore[]): Promise<void> {
    const { keyRing } = new Settings(this.#rig.stack.env);
    for (const { domain } of stores) {
      const grant = await this.#rig.shopify.issueToken(domain, task === "migrate" ? { kind: "non-expiring" } : {});
      const [{ store_id }] = (
        await this.#database.query(
          `update public.store_shopify_credentials set token_kind = 'expiring', access_expires_at = now(),
             refresh_expires_at = now() + interval '90 days', last_validated_at = now(), upkeep_retry_at = now()
           where shopify_domain = $1 returning store_id`,
          [domain],
        )
      ).rows;
      const tokens = JSON.stringify({ access: grant.access_token, refresh: grant.refresh_token });
      await this.#database.query(
        `update public.store_shopify_credentials set sealed_tokens = $2, ${DUE[task]} where store_id = $1`,
        [store_id, await keyRing.seal(tokens, store_id)],
      );
    }
  }

  async sealedRows(): Promise<void> {
    const { keyRing } = new Settings({ SHOPIFY_TOKEN_ENCRYPTION_KEY: OLD_KEY });
    const { rows } = await this.#database.query("select id from public.stores where domain like 'seed-%'");
    const ids: string[] = rows.map(({ id }) => id);
    await this.#database.query(
      `insert into public.store_shopify_credentials (store_id, shopify_domain, sealed_tokens, token_kind)
       select id, shopify_domain, sealed, 'custom_app'
       from unnest($1::uuid[], $2::text[]) as old (id, sealed) join public.stores using (id)`,
      [ids, await Promise.all(ids.map((id) => keyRing.seal("t".repeat(150), id)))],
    );
  }

  /** Connects every partner to the store, each with so many changes of that size waiting. */
  async deliveries({ domain }: BenchStore, each: number, bytes: number): Promise<void> {
    await this.#database.query(
      `insert into internal.partner_connections (store_id, partner_id, status, connected_at)
       select store.id, partner.id, 'active', now() from public.stores as store, internal.partners as partner
       where store.domain = $1 and partner.slug like 'bench-%'`,
      [domain],
    );
    await this.#database.query(
      `select internal.queue_delivery(id, 'sync', to_json(repeat('x', $2))::text)
       from internal.partner_connections, generate_series(1, $1)`,
      [each, bytes],
    );
  }

  async mails(): Promise<void> {
    await this.#database.query(
      `insert into internal.owner_mails (store_id, event)
       select id, 'taken_with_team' from public.stores, generate_series(1, 5) where domain like 'bench-%'`,
    );
  }
}
