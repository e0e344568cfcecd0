import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { createUser } from "./accounts.ts";
import { call } from "./call.ts";
import { connect } from "./database.ts";
import { stack } from "./stack.ts";
import { connectedStore, finalize, HANDLE } from "./stores.ts";

export const RECONNECT = "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED";
export const NOT_CONNECTED = "SHOPIFY_CREDENTIALS_NOT_FOUND";

export const NON_EXPIRING = { token: { kind: "non-expiring" } } as const;

/** Makes connected stores on one stack, each with the few moves that token and webhook tests are made of. */
export function storesOn(on = stack) {
  const shopify = new SimulatorControl(on.env.SHOPIFY_ORIGIN_OVERRIDE);
  const { sql } = connect(on.db_url);
  let sharedOwner: ReturnType<typeof createUser> | undefined;

  return async (options: Parameters<typeof connectedStore>[0] = {}) => {
    sharedOwner ??= createUser({ on });
    const store = await connectedStore({ owner: await sharedOwner, on, ...options });
    const { shop, domain, owner: user } = store;
    await shopify.clearRequests(shop);

    const read = (origin = on.url) =>
      call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user, origin });
    /** Changes the credentials row, to stand for time that has passed. */
    const set = (assignments: string) =>
      sql(`update store_shopify_credentials set ${assignments} where shopify_domain = $1`, [shop.domain]);

    return {
      ...store,
      read,
      set,
      /** "ok", or the reason that a read fails with. */
      use: async (origin?: string) => {
        const { body } = await read(origin);
        return body.ok ? "ok" : body.reason;
      },
      /** What the portal shows. */
      async state() {
        const { body } = await call("owner_store_connections_get", { domains: [domain] }, { user, origin: on.url });
        const [{ connected, needs_reconnect }] = body.connections;
        return needs_reconnect ? "needs_reconnect" : connected ? "connected" : "disconnected";
      },
      row: async () => (await sql`select * from store_shopify_credentials where shopify_domain = ${shop.domain}`)[0],
      async actions() {
        const rows = await sql`
          select action from store_activity where store_id = (select id from stores where domain = ${domain}) order by id`;
        return rows.map((row) => row.action);
      },
      async expire() {
        await shopify.expireAccessTokens(shop);
        await set("issued_at = now() - interval '1 hour', access_expires_at = now()");
      },
      nearExpiry: () =>
        set("issued_at = now() - interval '57 minutes', access_expires_at = now() + interval '3 minutes'"),
      async reinstall() {
        const { status } = await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) }, on);
        if (status !== 200) throw new Error(`Finalize answered ${status}`);
      },
      async pasteCustomToken() {
        const { access_token } = await shopify.issueToken(shop, { kind: "custom-app" });
        const body = { domain, shopify_domain: shop.domain, access_token };
        const { status } = await call("owner_shopify_credentials_upsert", body, { user, origin: on.url });
        if (status !== 200) throw new Error(`Pasting answered ${status}`);
        return access_token;
      },
    };
  };
}
