import type { NewShop, ShopRef } from "../../local/shopify/control-client.ts";
import { call } from "./call.ts";
import { CONFIG_DEFINITION } from "./shop-presets.ts";
import { shopify } from "./stack.ts";
import { uniqueEmail, uniqueShop } from "./unique.ts";

/** A shop that has never met the app. Its account owner has the shop's email. */
export function newShop(shop: Partial<NewShop> = {}) {
  return shopify.createShop({
    name: uniqueShop(),
    email: uniqueEmail("owner"),
    definitions: [CONFIG_DEFINITION],
    ...shop,
  });
}

/** The options with which `call` is made by a staff member: the account owner, unless `user` names another. */
export async function asStaff(shop: ShopRef, options?: Parameters<typeof shopify.idToken>[1]) {
  return { user: { token: await shopify.idToken(shop, options) } };
}

export async function openApp(shop: ShopRef, user?: string) {
  return call("shopify_session", undefined, await asStaff(shop, { user }));
}
