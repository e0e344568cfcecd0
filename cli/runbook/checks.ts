import { type Answer, KustomizerError } from "../../client/index.ts";
import { hmacSha256 } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { messageOf } from "../errors.ts";
import { type Scratch, useContent } from "./content.ts";
import type { Merchant } from "./merchant.ts";

export interface CheckResult {
  check: string;
  status: "passed" | "failed" | "skipped";
  detail: string;
}

/** Each resolves to what it saw, or throws. */
const CHECKS: Record<string, (merchant: Merchant, scratch: Scratch) => Promise<string>> = {
  "Install -> connected": install,
  "Metaobject read/write": useContent,
  "Uninstall -> disconnected": uninstall,
  "Reconnect -> connected": async (merchant, scratch) =>
    `${await install(merchant)}; ${await useContent(merchant, scratch)}`,
};

/** Each check starts from the state that the one before leaves, so a failure skips the rest. */
export async function runChecks(merchant: Merchant, scratch: Scratch): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  for (const [check, run] of Object.entries(CHECKS)) {
    if (results.some(({ status }) => status === "failed")) {
      results.push({ check, status: "skipped", detail: "an earlier check failed" });
      continue;
    }
    try {
      results.push({ check, status: "passed", detail: await run(merchant, scratch) });
    } catch (error) {
      const source =
        error instanceof KustomizerError ? ` (${error.reason}, request ${error.requestId ?? "unknown"})` : "";
      results.push({ check, status: "failed", detail: messageOf(error) + source });
    }
  }
  return results;
}

async function install(merchant: Merchant): Promise<string> {
  const before = await findStore(merchant);
  await merchant.install();
  if (!(await findStore(merchant))) await merchant.api.call("sync_owner_stores_from_legacy", {});

  const store = await findStore(merchant);
  if (!store) throw new Error(`${merchant.shop} is not among this account's stores.`);
  if (!store.connected || store.needs_reconnect) throw new Error(`${store.domain} is not connected.`);
  if (store.installed_at === before?.installed_at) throw new Error(`${store.domain} still has the token that it had.`);
  return `${store.domain} is Connected`;
}

async function uninstall(merchant: Merchant): Promise<string> {
  await merchant.allowUninstall();
  const body = JSON.stringify({ myshopify_domain: merchant.shop });
  const [secret = ""] = settings.webhookSecrets;
  const headers = {
    "content-type": "application/json",
    "x-shopify-topic": "app/uninstalled",
    "x-shopify-hmac-sha256": hmacSha256(secret, body).toString("base64"),
  };
  const url = `${settings.supabaseUrl}/functions/v1/shopify_app_uninstalled`;
  const response = await fetch(url, { method: "POST", headers, body });
  if (!response.ok) throw new Error(`The webhook was answered with ${response.status}: ${await response.text()}`);

  const store = await findStore(merchant);
  if (!store) throw new Error(`${merchant.shop} is no longer listed.`);
  if (store.connected) throw new Error(`${store.domain} still has its credentials.`);
  return `${store.domain} is still listed, as Disconnected`;
}

/** The store as its page shows it, provided that the list shows the same. */
async function findStore({ api, shop }: Merchant): Promise<Answer<"store_get">["store"] | undefined> {
  const [listed] = (await api.call("owner_store_connections_get", { domains: [shop] })).connections;
  if (!listed) return undefined;
  const { store } = await api.call("store_get", { domain: listed.domain });
  if (store.connected !== listed.connected) throw new Error(`The list and the page of ${store.domain} disagree.`);
  return store;
}
