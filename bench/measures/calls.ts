import { serveOnLoopback } from "../../local/network/loopback.ts";
import { proxy } from "../../local/network/proxy.ts";
import { UNTHROTTLED } from "../../tests/support/shop-presets.ts";
import { startContender } from "../contenders.ts";
import type { Figure } from "../figures.ts";
import { post } from "../http.ts";
import { storeAt } from "../load.ts";
import { FIELDS, finalizeHeaders, HANDLE, type Rig } from "../rig.ts";

/** Counts every request that a function sends to Supabase. */
export async function measureCalls(rig: Rig): Promise<Figure[]> {
  await using started = new AsyncDisposableStack();
  let calls = 0;
  const counter = await serveOnLoopback((request, response) => {
    calls++;
    proxy(request, response, Number(new URL(rig.stack.url).port), request.url ?? "/");
  });
  started.defer(counter.close);
  const { origin } = started.use(await startContender(rig, "ours", { SUPABASE_URL: counter.origin }));

  const { domain, owner } = storeAt(rig.stores, 0);
  const shop = await rig.shopify.createShop({ name: "bench-finalize", settings: UNTHROTTLED });
  const edit = { domain, handle: HANDLE, fields: FIELDS };
  const headers = { authorization: `Bearer ${owner.token}`, ...finalizeHeaders(rig.stack) };
  const requests: [name: string, body: object, atMost: number][] = [
    ["kustomizer_auth", edit, 1],
    ["kustomizer_shopify_metaobject_get", edit, 1],
    ["owner_store_connections_get", {}, 1],
    ["kustomizer_shopify_metaobject_upsert", edit, 2],
    ["shopify_oauth_finalize", { shop: shop.domain, ...(await rig.shopify.issueToken(shop)) }, 2],
  ];

  const figures: Figure[] = [];
  for (const [name, body, atMost] of requests) {
    calls = 0;
    await post(`${origin}/${name}`, headers, body);
    figures.push({ measure: `Database calls: ${name}`, value: calls, unit: "calls", target: { atMost } });
  }
  return figures;
}
