import { expect, test } from "vitest";
import { call } from "../support/call.ts";
import { shopify, stack } from "../support/stack.ts";
import { connectedStore, HANDLE } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

test("each operation makes the fewest database calls that it can", async () => {
  await using functions = await startWatchedFunctions();
  const { owner: user, domain } = await connectedStore();
  const shop = await shopify.createShop({ name: uniqueShop() });
  const install = { shop: shop.domain, ...(await shopify.issueToken(shop)), owner_email: user.email };
  const headers = { "x-shopify-oauth-finalize-secret": stack.env.SHOPIFY_OAUTH_FINALIZE_SECRET };
  const body = { domain, handle: HANDLE, fields: [{ key: "title", value: "Hello" }] };

  for (const [name, request, calls] of [
    ["kustomizer_auth", body, 1],
    ["kustomizer_shopify_metaobject_get", body, 1],
    ["owner_store_connections_get", {}, 1],
    ["kustomizer_shopify_metaobject_upsert", body, 2],
    ["shopify_oauth_finalize", install, 2],
  ] as const) {
    functions.calls.length = 0;
    expect((await call(name, request, { user, headers, origin: functions.origin })).status).toBe(200);
    expect(functions.calls, name).toHaveLength(calls);
  }
});
