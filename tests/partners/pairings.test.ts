import { expect, test } from "vitest";
import { readWith, saveTitle, signed, startPartner } from "../support/partners.ts";
import { functionLog, sql, stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";

const pairings = (["secret", "hmac"] as const).flatMap((auth) =>
  (["nonce", "token"] as const).flatMap((connect) =>
    ["partner", "merchant"].map((initiator) => ({ auth, connect, initiator })),
  ),
);

const TOKEN = expect.stringMatching(/^kpt_[A-Za-z0-9]{40}$/);
const NONCE = expect.stringMatching(/^[0-9a-f]{64}$/);

test.for(pairings)("$auth and $connect, begun by the $initiator", async ({ auth, connect, initiator }) => {
  const [store, partner] = await Promise.all([connectedStore(), startPartner({ auth, connect, syncs: true })]);
  const { domain: shop_domain, owner } = store;
  const { example, received } = partner;
  const subject = { partner_id: partner.id, shop_domain };
  const calls = () => received.map(({ event, body }) => [event, body]);
  expect(await example.status(shop_domain)).toEqual({ ...subject, status: "not_connected" });

  if (initiator === "partner") {
    expect(await example.connect(shop_domain)).toEqual({ status: "pending_merchant_approval" });
    expect(await example.status(shop_domain)).toEqual({ ...subject, status: "pending_merchant_approval" });
    await saveTitle(shop_domain, "Before consent", { user: owner });
    expect((await partner.decide(store, "approve")).body).toEqual({ ok: true, status: "active", connecting: false });
    await expect.poll(calls).toEqual(
      connect === "nonce"
        ? [
            ["verify", { shop_domain, callback_nonce: NONCE }],
            ["approved", { shop_domain, access_token: TOKEN }],
          ]
        : [["approved", { shop_domain, status: "approved" }]],
    );
  } else {
    expect((await partner.decide(store, "connect")).body).toEqual({ ok: true, status: "active", connecting: false });
    const callback_url = `${stack.url}/api/partner/${partner.id}/verify`;
    const handshake = connect === "nonce" && { app: "kustomizer", callback_url, callback_nonce: NONCE };
    expect(calls()).toEqual([["connect", { shop_domain, ...handshake }]]);
  }
  const connected_at = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/);
  expect(await example.status(shop_domain)).toEqual({ ...subject, status: "active", connected_at });

  const { metaobject } = (await saveTitle(shop_domain, "Grüße ✓", { user: owner })).body;
  await expect.poll(() => example.shops.get(shop_domain).metaobjects).toEqual({ [metaobject.id]: metaobject });
  const { kustomizerToken, ownToken } = example.shops.get(shop_domain);
  const change = { shop_domain, event: "metaobject.saved", delivery_id: expect.any(String), own_change: false };
  expect(calls().at(-1)).toEqual(["sync", { ...change, metaobject }]);
  expect(received.at(-1).headers.get("authorization")).toBe(connect === "token" ? `Bearer ${ownToken}` : null);
  if (connect === "nonce") expect((await readWith(kustomizerToken, shop_domain)).body.metaobject).toEqual(metaobject);

  const [{ stored }] = await sql`
    select concat(
      (select json_agg(t) from internal.partners t), (select json_agg(t) from internal.partner_connections t),
      (select json_agg(t) from internal.partner_secrets t)
    ) as stored`;
  for (const secret of [partner.config.secret, kustomizerToken ?? ownToken]) {
    expect(stored + (await functionLog())).not.toContain(secret);
  }

  if (initiator === "partner") expect(await example.disconnect(shop_domain)).toEqual({ success: true });
  else expect((await partner.decide(store, "disconnect")).body.status).toBe("disconnected");
  if (connect === "nonce") expect((await readWith(kustomizerToken, shop_domain)).status).toBe(401);
  await expect.poll(() => calls().at(-1)).toEqual(["disconnect", { shop_domain }]);
  expect(await example.status(shop_domain)).toEqual({ ...subject, status: "disconnected" });

  for (const { headers, text } of received) {
    const proof = Object.fromEntries([...headers].filter(([name]) => name.startsWith("x-partner-")));
    expect(proof).toEqual(auth === "hmac" ? signed(partner.config.secret, text, proof["x-partner-timestamp"]) : {});
  }
});
