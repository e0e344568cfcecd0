import { isDeepStrictEqual } from "node:util";
import { CONFIG_DEFINITION } from "../../support/shop-presets.ts";
import { uniqueName } from "../../support/unique.ts";
import { askDatabase, provenRole, refusalFor } from "./matrix.ts";
import { awaitsGrant } from "./model/connection.ts";
import { provenStore, storeNamedByPartner } from "./model/domains.ts";
import { staffCall } from "./model/staff.ts";
import { type Credential, rowsVisibleTo, type Verdict, verdictOn } from "./model/verdicts.ts";
import { RANK } from "./model/world.ts";
import type { SessionCredential, Story } from "./story.ts";

/** How many pairs of a credential and a name are also tried over HTTP after a step. */
const TRIED = { disputed: 12, changed: 3, others: 1 };
const HANDLE = { type: CONFIG_DEFINITION.type, handle: "main" };

interface Pair {
  credential: Credential;
  name: string;
}

/** The model's verdict on each pair, by the pair's description. */
export type Verdicts = Map<string, Verdict>;

/** Holds the product to the model after a step. `before` is what the last comparison returned. */
export async function compare(story: Story, before: Verdicts): Promise<Verdicts> {
  const { world, dice, credentials, names } = story;
  const verdicts: Verdicts = new Map();
  const pairs = { disputed: [] as Pair[], changed: [] as Pair[], others: [] as Pair[] };

  for (const [row, found] of (await askDatabase(story.product.sql, credentials, names)).entries()) {
    const credential = credentials[row];
    if (credential.kind === "session") judgeRows(story, credential, found.visible, "by row security");
    for (const [column, name] of names.entries()) {
      const pair = `${story.label(credential)} naming ${name}`;
      const expected = verdictOn(world, credential, name, "editor");
      const agrees = judge(story, `${pair}, in SQL`, expected, found.verdicts[column]);
      const hasChanged = !isDeepStrictEqual(expected, before.get(pair) ?? { refusal: "nothing" });
      verdicts.set(pair, expected);
      pairs[agrees ? (hasChanged ? "changed" : "others") : "disputed"].push({ credential, name });
    }
  }

  for (const [group, count] of Object.entries(TRIED)) {
    for (const pair of dice.sample<Pair>(pairs[group], count)) await tryEditor(story, pair);
  }
  const sessionPairs = (list: Pair[]) => list.filter(({ credential }) => credential.kind === "session");
  const pair = dice.pick(sessionPairs(pairs.changed)) ?? dice.pick(sessionPairs(pairs.others));
  if (pair) await dice.pick([tryPortal, tryDataApi, tryPartnerProtocol])(story, pair);
  return verdicts;
}

function judge(story: Story, what: string, expected: Verdict, found: Verdict) {
  if (isDeepStrictEqual(expected, found)) return true;
  // A telling refusal ranks above nothing: it says that the caller has a role there.
  const reach = ({ role, refusal, isConnected }: Verdict) =>
    role ? 2 * RANK[role] + Number(isConnected) : Number(refusal !== "nothing");
  const breach = reach(found) > reach(expected) ? "let in" : "locked out";
  const isMisled = expected.shop && found.shop && expected.shop !== found.shop;
  story.fail(isMisled ? "wrong shop" : breach, `${what}: ${JSON.stringify(found)}, not ${JSON.stringify(expected)}`);
  return false;
}

function judgeRows(story: Story, session: SessionCredential, found: string[], how: string) {
  const expected = rowsVisibleTo(story.world, session);
  for (const name of new Set(found).symmetricDifference(new Set(expected))) {
    const [breach, verb] = found.includes(name) ? (["let in", "sees"] as const) : (["locked out", "misses"] as const);
    story.fail(breach, `${story.label(session)} ${verb} ${name}, ${how}`);
  }
}

/** A real save, or a read if that is refused. The simulator says which shop was reached. */
async function tryEditor(story: Story, { credential, name }: Pair) {
  const { world, product } = story;
  if (credential.kind === "staff" && credential.shop.isInstalled) {
    // The call would connect the store, which is a step's business.
    if (awaitsGrant(credential.shop)) return;
    const before = structuredClone(world);
    staffCall(world, credential.shop, credential.staff);
    if (!isDeepStrictEqual(world, before)) story.tell(`  (${story.label(credential)} calls the editor)`);
  }
  const expected = verdictOn(world, credential, name, "editor");
  const what = `${story.label(credential)} naming ${name}, over HTTP`;
  const ask = (action: string, more = {}) =>
    product.callAs(credential, action, { domain: name, handle: HANDLE, ...more });

  const value = uniqueName("title");
  const saved = await ask("kustomizer_shopify_metaobject_upsert", { fields: [{ key: "title", value }] });
  const writes = saved.body.reason !== "INSUFFICIENT_PERMISSIONS";
  const { status, body } = writes ? saved : await ask("kustomizer_shopify_metaobject_get");
  const isConnected = status === 200;
  if (!isConnected && body.reason !== "SHOPIFY_CREDENTIALS_NOT_FOUND") {
    return judge(story, what, expected, refusalFor(body.reason));
  }
  const role = provenRole((await ask("kustomizer_auth")).body.store_user?.role, writes);
  const shop = saved.status === 200 ? await shopHolding(story, value, expected.shop) : expected.shop;
  const rightShop = expected.shop ?? provenStore(world, name)?.name ?? shop;
  if (saved.status === 200 && shop !== rightShop) {
    story.fail("wrong shop", `${what}: the save landed in ${shop}, not ${rightShop}`);
  } else judge(story, what, expected, { role, shop, isConnected });
}

async function shopHolding({ world, product }: Story, value: string, likeliest?: string) {
  for (const shop of new Set([likeliest ?? [], world.shops.map(({ name }) => name)].flat())) {
    if (JSON.stringify(await product.shopify.metaobjects(shop)).includes(value)) return shop;
  }
  return "no shop of this story";
}

async function tryPortal(story: Story, { credential, name }: Pair) {
  const ask = (action: string) => story.product.callAs(credential, action, { domain: name });
  const { store, reason } = (await ask("store_get")).body;
  const owns = (await ask("store_api_key_list")).status === 200;
  const found = store
    ? {
        role: owns ? "owner" : store.role.replace("owner", "admin"),
        shop: store.shopify_domain,
        isConnected: store.connected,
      }
    : refusalFor(reason);
  const expected = verdictOn(story.world, credential, name, "portal");
  const what = `${story.label(credential)} naming ${name}, in the portal`;
  if (!judge(story, what, expected, found) || !store) return;
  const { canonicalName } = provenStore(story.world, expected.shop);
  if (store.domain !== canonicalName) story.fail("locked out", `${what}: called ${store.domain}, not ${canonicalName}`);
}

async function tryDataApi(story: Story, { credential }: Pair) {
  const session = credential as SessionCredential;
  const found: string[] = [];
  for (const path of ["stores?select=name:shopify_domain", "organizations?select=name:slug"]) {
    const response = await story.product.fetchAs(session, `/rest/v1/${path}`);
    const rows = await response.json();
    if (response.ok) found.push(...rows.map(({ name }) => name));
  }
  judgeRows(story, session, found, "through the Data API");
}

async function tryPartnerProtocol(story: Story, { name }: Pair) {
  const { body } = await story.product.callAsPartner(`${story.partner}/status?shop_domain=${name}`);
  const isActive = body.status === "active";
  if (isActive === Boolean(storeNamedByPartner(story.world, name)?.partnerToken)) return;
  story.fail(isActive ? "let in" : "locked out", `the partner is ${isActive ? "" : "not "}active for ${name}`);
}
