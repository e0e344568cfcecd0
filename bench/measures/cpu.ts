import { setTimeout as sleep } from "node:timers/promises";
import { withConnection } from "../../local/database/postgres.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";
import { MAX_BODY_BYTES } from "../../supabase/functions/_shared/platform/http/body.ts";
import { Backlogs, OLD_KEY } from "../backlogs.ts";
import { startContender } from "../contenders.ts";
import type { Figure } from "../figures.ts";
import { post } from "../http.ts";
import { storeAt } from "../load.ts";
import { type BenchStore, FIELDS, HANDLE, type Rig } from "../rig.ts";
import { seedLegacyOwner } from "../seed-legacy.ts";
import type { Sizes } from "../sizes.ts";
import { largestSave } from "./large-body.ts";

const TARGET_SECONDS = 1;
/** A process that has used no CPU for this long has finished what it does after answering. */
const QUIET_MS = 1000;
const CHANGE_BYTES = 2000;
const DEFINITIONS = 550;
const FIELDS_EACH = 40;

interface Invocation {
  name: string;
  headers: Record<string, string>;
  body?: object | string;
}

/** Sets up the worst that a loop can meet, and says what to call. */
type Scenario = (round: number) => Promise<Invocation>;

/** The CPU of each loop's worst invocation, in a process that is started for it. */
export async function measureCpu(rig: Rig, sizes: Sizes): Promise<Figure[]> {
  const partner = await serveOnLoopback((request, response) => request.resume().on("end", () => response.end()));
  const figures: Figure[] = [];
  await withConnection(rig.stack.db_url, async (database) => {
    const backlogs = new Backlogs(rig, database);
    await backlogs.prepare(partner.origin);
    const scenarios = { ...requestScenarios(rig, backlogs, sizes), ...maintenanceScenarios(rig, backlogs) };
    for (const [measure, setUp] of Object.entries(scenarios)) {
      const readings: Pick<Figure, "value" | "from">[] = [];
      for (let round = 0; round < sizes.cpuRounds; round++) {
        await backlogs.clear();
        readings.push(await invoke(rig, await setUp(round)));
      }
      const worst = readings.reduce((one, other) => (other.value > one.value ? other : one));
      figures.push({ measure: `CPU of ${measure}`, ...worst, unit: "s", target: { atMost: TARGET_SECONDS } });
    }
    await backlogs.clear();
  }).finally(partner.close);
  return figures;
}

async function invoke(rig: Rig, { name, headers, body = {} }: Invocation): Promise<Pick<Figure, "value" | "from">> {
  const legacyKeys = `${rig.stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY},${OLD_KEY}`;
  const env = { SHOPIFY_MIGRATE_TOKENS: "true", SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: legacyKeys };
  await using ours = await startContender(rig, "ours", env);
  const answer: object = JSON.parse(await post(`${ours.origin}/${name}`, headers, body));
  let value: number;
  do {
    value = ours.cpuSeconds();
    await sleep(QUIET_MS);
  } while (ours.cpuSeconds() > value);
  const counts = Object.entries(answer).map(([key, each]) => [key, Array.isArray(each) ? each.length : each]);
  return { value, from: Object.fromEntries(counts.filter(([, count]) => typeof count === "number" && count > 0)) };
}

function maintenanceScenarios({ stack, stores, shopify }: Rig, backlogs: Backlogs): Record<string, Scenario> {
  const first = storeAt(stores, 0);
  const third = (part: number): BenchStore[] => stores.filter((_store, index) => index % 3 === part);
  async function everything(changeBytes: number): Promise<void> {
    await backlogs.tokens("renew", third(0));
    await backlogs.tokens("migrate", third(1));
    await backlogs.tokens("check", third(2));
    await backlogs.sealedRows();
    await backlogs.deliveries(first, 1, changeBytes);
    await backlogs.mails();
  }
  const waiting: Record<string, () => Promise<void>> = {
    "nothing due": async () => {},
    renewals: () => backlogs.tokens("renew", stores),
    migrations: () => backlogs.tokens("migrate", stores),
    checks: () => backlogs.tokens("check", stores),
    async "renewals that Shopify fails"() {
      await backlogs.tokens("renew", stores);
      for (const { domain } of stores) await shopify.addFault(domain, { on: "token", kind: "gateway-error", times: 4 });
    },
    "re-encryption": () => backlogs.sealedRows(),
    deliveries: () => backlogs.deliveries(first, 5, CHANGE_BYTES),
    "4 MiB deliveries": () => backlogs.deliveries(first, 1, MAX_BODY_BYTES),
    "owner mail": () => backlogs.mails(),
    "every task": () => everything(CHANGE_BYTES),
    "every task, with 4 MiB deliveries": () => everything(MAX_BODY_BYTES),
  };
  const run = { name: "maintenance", headers: { "x-maintenance-secret": stack.env.MAINTENANCE_SECRET ?? "" } };
  return Object.fromEntries(
    Object.entries(waiting).map(([name, setUp]) => [`maintenance: ${name}`, () => setUp().then(() => run)]),
  );
}

function requestScenarios(rig: Rig, backlogs: Backlogs, { cpuLegacyShops }: Sizes): Record<string, Scenario> {
  const store = storeAt(rig.stores, 1);
  const { domain } = store;
  const headers = { authorization: `Bearer ${store.owner.token}` };
  const save = { name: "kustomizer_shopify_metaobject_upsert", headers };
  return {
    async "a save, with partners' backlogs"(round): Promise<Invocation> {
      await backlogs.deliveries(store, 5, CHANGE_BYTES);
      return { ...save, body: { domain, handle: { ...HANDLE, handle: `cpu-${round}` }, fields: FIELDS } };
    },
    async "a 4 MiB save, with partners"(round): Promise<Invocation> {
      await backlogs.deliveries(store, 0, 0);
      return { ...save, body: await largestSave(rig, domain, `cpu-${round}`) };
    },
    async "an uninstall, with partners"(): Promise<Invocation> {
      // From the end, and gone for good.
      const leaving = storeAt(rig.stores.splice(-1), 0);
      await backlogs.deliveries(leaving, 0, 0);
      const { webhook } = await rig.shopify.uninstall(leaving.domain, { deliver: false });
      return { name: "shopify_app_uninstalled", headers: webhook.headers, body: webhook.body };
    },
    async [`a list of ${DEFINITIONS} definitions`](round): Promise<Invocation> {
      const fields = Array.from({ length: FIELDS_EACH }, (_, index) => ({
        key: `field_${index}`,
        type: "json" as const,
      }));
      for (let index = 0; round === 0 && index < DEFINITIONS; index++) {
        await rig.shopify.define(domain, { type: `type_${index}`, fields });
      }
      return { name: "kustomizer_shopify_definition_list", headers, body: { domain } };
    },
    async [`a sync of ${cpuLegacyShops} legacy shops, each to be migrated`](round): Promise<Invocation> {
      const { token } = await seedLegacyOwner(rig, `agency-${round}`, cpuLegacyShops, {
        refuseNonExpiringTokens: true,
      });
      return { name: "sync_owner_stores_from_legacy", headers: { authorization: `Bearer ${token}` } };
    },
  };
}
