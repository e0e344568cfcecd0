import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { createUser } from "./accounts.ts";
import { call } from "./call.ts";
import { CONFIG_DEFINITION } from "./shop-presets.ts";
import { sql, stack } from "./stack.ts";
import { uniqueShop } from "./unique.ts";

export const HANDLE = { type: CONFIG_DEFINITION.type, handle: "main" };

/** Sends a token answer to `shopify_oauth_finalize`, as the callback does. */
export function finalize(body: object, on = stack) {
  const headers = { "x-shopify-oauth-finalize-secret": on.env.SHOPIFY_OAUTH_FINALIZE_SECRET };
  return call("shopify_oauth_finalize", body, { headers, origin: on.url });
}

/** A new shop in the simulator, installed and owned. `shop` and `token` go to the simulator; `on` is a private stack. */
export async function connectedStore({ owner, shop: newShop, token, domain, on = stack }: StoreOptions = {}) {
  const shopify = new SimulatorControl(on.env.SHOPIFY_ORIGIN_OVERRIDE);
  const user = owner ?? (await createUser({ on }));
  const shop = await shopify.createShop({ name: uniqueShop(), definitions: [CONFIG_DEFINITION], ...newShop });
  const tokens = await shopify.issueToken(shop, token);
  const { status, body } = await finalize({ shop: shop.domain, ...tokens, owner_email: user.email, domain }, on);
  if (status !== 200) throw new Error(`Finalize failed: ${JSON.stringify(body)}`);
  return { owner: user, shop, tokens, domain: body.domain as string };
}

interface StoreOptions {
  owner?: Awaited<ReturnType<typeof createUser>>;
  shop?: Partial<Parameters<SimulatorControl["createShop"]>[0]>;
  token?: Parameters<SimulatorControl["issueToken"]>[1];
  domain?: string;
  on?: typeof stack;
}

/** A new user, put straight on a store's team. */
export async function addMember(domain: string, role: string, status = "active") {
  const user = await createUser();
  await sql`
    insert into store_users (store_id, email, role, status)
    select id, ${user.email}, ${role}, ${status} from stores where domain = ${domain}`;
  return user;
}
