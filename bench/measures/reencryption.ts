import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { withConnection } from "../../local/database/postgres.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { generateKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Figure } from "../figures.ts";
import type { Rig } from "../rig.ts";
import { seedStores } from "../seed-stores.ts";
import type { Sizes } from "../sizes.ts";

const TOKENS = JSON.stringify({ access: "a".repeat(38), refresh: "r".repeat(38), spent: "s".repeat(38) });
/** Room for a heap that grows to its working size, and none for one that grows with the rows. */
const FLAT = 1.25;

/** `kustomizer keys rotate`, from start to exit, over a table of one size and then of ten times that. */
export async function measureReencryption(rig: Rig, { reencryption: [few = 0, many = 0] }: Sizes): Promise<Figure[]> {
  await seedStores(rig.stack.db_url, 1, few);
  const small = await rotate(rig, few);
  await seedStores(rig.stack.db_url, few + 1, many);
  const large = await rotate(rig, many);

  const name = `Re-encrypting ${many} credentials against ${few}`;
  return [
    {
      measure: `${name}, time`,
      value: large.seconds / small.seconds,
      unit: "x",
      target: { atMost: 12 },
      from: { small_s: small.seconds, large_s: large.seconds },
    },
    {
      measure: `${name}, peak memory`,
      value: large.mb / small.mb,
      unit: "x",
      target: { atMost: FLAT },
      from: { small_mb: small.mb, large_mb: large.mb },
    },
  ];
}

async function rotate({ stack }: Rig, rows: number): Promise<{ seconds: number; mb: number }> {
  const oldKey = generateKey();
  const { keyRing } = new Settings({ SHOPIFY_TOKEN_ENCRYPTION_KEY: oldKey });
  await withConnection(stack.db_url, async (database) => {
    const seeded = await database.query("select id from public.stores where domain like 'seed-%'");
    const ids: string[] = seeded.rows.map(({ id }) => id);
    const sealed: string[] = [];
    for (const id of ids) sealed.push(await keyRing.seal(TOKENS, id));
    await database.query(
      `update public.store_shopify_credentials set sealed_tokens = sealed
       from unnest($1::uuid[], $2::text[]) as fresh (id, sealed) where store_id = id`,
      [ids, sealed],
    );
    await database.query("vacuum analyze public.store_shopify_credentials");
  });

  const env = { ...stack.env, SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: oldKey };
  const command = [join(PROJECT_ROOT, "cli/main.ts"), "keys", "rotate", "--hosted"];
  const startedAt = performance.now();
  const { stderr } = await promisify(execFile)(
    process.execPath,
    ["--import", import.meta.resolve("../report-memory.ts"), ...command],
    { env },
  );
  const seconds = (performance.now() - startedAt) / 1000;

  const left = await withConnection(stack.db_url, (database) =>
    database.query("select from public.store_shopify_credentials where key_id = $1", [keyRing.currentId]),
  );
  if (left.rowCount) throw new Error(`${left.rowCount} of ${rows} credentials were not re-encrypted.`);
  return { seconds, mb: Number(/peak_kb=(\d+)/.exec(stderr)?.[1]) / 1024 };
}
