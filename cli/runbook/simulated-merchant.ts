import { createClient } from "../../client/index.ts";
import type { StackInfo } from "../../local/data-directory/find-stack.ts";
import { createAccount } from "../../local/seed/accounts.ts";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { randomHex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import type { Merchant } from "./merchant.ts";

/** A new account on the local stack, which installs on a new simulated shop as a browser would. */
export async function simulatedMerchant(stack: StackInfo): Promise<Merchant> {
  const name = `runbook-${randomHex(4)}`;
  const shop = `${name}.myshopify.com`;
  const { token } = await createAccount(stack, `${name}@runbook.example`, randomHex(16));

  async function install(): Promise<void> {
    const authorize = await visit(`${stack.url}/api/shopify/install?shop=${shop}`);
    if (!authorize.next.pathname.endsWith("/oauth/authorize")) {
      throw new Error(`The install route led to ${authorize.next}, and not to Shopify's consent page.`);
    }
    const callbackUrl = await new SimulatorControl(authorize.next.origin).consent(authorize.next.href);
    const { next, cookie } = await visit(callbackUrl, authorize.cookie);
    if (next.searchParams.get("shopify") !== "connected") {
      throw new Error(`The callback failed with ${next.searchParams.get("reason")}.`);
    }
    if (!cookie) return;

    const headers = { cookie, authorization: `Bearer ${token}` };
    const claim = await fetch(`${stack.url}/api/shopify/claim`, { method: "POST", headers });
    if (!claim.ok) throw new Error(`Claiming the store failed with ${(await claim.json()).reason}.`);
  }

  const api = createClient({ url: stack.url, credential: { userToken: token } });
  return { shop, api, install, allowUninstall: async () => {} };
}

/** Where a route redirects to, and the cookies that it sets. */
async function visit(url: string, cookie = ""): Promise<{ next: URL; cookie: string }> {
  const { status, headers } = await fetch(url, { headers: { cookie }, redirect: "manual" });
  const location = headers.get("location");
  if (!location) throw new Error(`${new URL(url).pathname} answered ${status}, and not a redirect.`);
  const pairs = headers.getSetCookie().flatMap((header) => /^[^=;]+=[^;]+/.exec(header) ?? []);
  return { next: new URL(location, url), cookie: pairs.join("; ") };
}
