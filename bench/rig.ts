import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempDisposable } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Session } from "@shopify/shopify-api";
import { PostgreSQLSessionStorage } from "@shopify/shopify-app-session-storage-postgresql";
import { createClient } from "../client/index.ts";
import { runningStack, type StackInfo } from "../local/data-directory/find-stack.ts";
import { currentBundles } from "../local/functions/bundles.ts";
import type { DeclaredFunction } from "../local/functions/declared-functions.ts";
import { PROJECT_ROOT } from "../local/project-paths.ts";
import { type Account, createAccount } from "../local/seed/accounts.ts";
import { SimulatorControl } from "../local/shopify/control-client.ts";
import { CONFIG_DEFINITION, UNTHROTTLED } from "../tests/support/shop-presets.ts";
import { post } from "./http.ts";

export const HANDLE = { type: CONFIG_DEFINITION.type, handle: "main" };
export const FIELDS = [{ key: "settings", value: JSON.stringify({ text: "x".repeat(2000) }) }];

export interface BenchStore {
  domain: string;
  accessToken: string;
  owner: Account;
  /** Used in place of the owner's token, if it is given. */
  apiKey?: string;
}

/** A stack of its own, with connected stores that each have an owner and a 2 KB metaobject. */
export interface Rig extends AsyncDisposable {
  stack: StackInfo;
  dataDir: string;
  shopify: SimulatorControl;
  stores: BenchStore[];
  bundles: DeclaredFunction[];
}

export async function startRig(storeCount: number): Promise<Rig> {
  await using started = new AsyncDisposableStack();
  const { path: dataDir } = started.use(await mkdtempDisposable(join(tmpdir(), "kustomizer-bench-")));
  // In another process, so that the load generator does not share an event loop with the Data API.
  const child = spawn(process.execPath, [join(PROJECT_ROOT, "cli/main.ts"), "start"], {
    env: {
      PATH: process.env.PATH,
      HOME: process.env.HOME,
      PORT: "0",
      KUSTOMIZER_DATA_DIR: dataDir,
      KUSTOMIZER_MAINTENANCE_SECONDS: "0",
      // Every request is still counted.
      RATE_LIMIT_PER_MINUTE: "100000000",
    },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  started.defer(async () => {
    child.kill();
    await exited;
  });

  let stack = await runningStack(dataDir);
  for (; !stack; stack = await runningStack(dataDir)) {
    if (child.exitCode !== null) throw new Error("The stack did not start.");
    await sleep(100);
  }
  const shopify = new SimulatorControl(stack.env.SHOPIFY_ORIGIN_OVERRIDE ?? "");
  const stores: BenchStore[] = [];
  for (let index = 0; index < storeCount; index++) stores.push(await addStore(stack, shopify, `bench-${index}`));
  await storePeerSessions(stack, stores);

  const bundles = await currentBundles();

  const running = started.move();
  return { stack, dataDir, shopify, stores, bundles, [Symbol.asyncDispose]: () => running.disposeAsync() };
}

export function finalizeHeaders({ env }: StackInfo): Record<string, string> {
  return { "x-shopify-oauth-finalize-secret": env.SHOPIFY_OAUTH_FINALIZE_SECRET ?? "" };
}

async function addStore(stack: StackInfo, shopify: SimulatorControl, name: string): Promise<BenchStore> {
  const owner = await createAccount(stack, `${name}@bench.example`, crypto.randomUUID());
  const { domain } = await shopify.createShop({ name, definitions: [CONFIG_DEFINITION], settings: UNTHROTTLED });
  const tokens = await shopify.issueToken(domain);
  const install = { shop: domain, ...tokens, owner_email: owner.email };
  await post(`${stack.url}/functions/v1/shopify_oauth_finalize`, finalizeHeaders(stack), install);
  const api = createClient({ url: stack.url, credential: { userToken: owner.token } });
  await api.call("kustomizer_shopify_metaobject_upsert", { domain, handle: HANDLE, fields: FIELDS });
  return { domain, accessToken: tokens.access_token, owner };
}

async function storePeerSessions(stack: StackInfo, stores: BenchStore[]): Promise<void> {
  const sessions = new PostgreSQLSessionStorage(stack.db_url);
  for (const { domain: shop, accessToken } of stores) {
    await sessions.storeSession(new Session({ id: `offline_${shop}`, shop, state: "", isOnline: false, accessToken }));
  }
  await sessions.disconnect();
}
