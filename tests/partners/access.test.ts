import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { newNonce, readWith, saveTitle, startPartner } from "../support/partners.ts";
import { shopify } from "../support/stack.ts";
import { addMember, connectedStore, finalize } from "../support/stores.ts";
import { storeTeam } from "../support/teams.ts";
import { uniqueDomain } from "../support/unique.ts";

test("a token serves its own store, with the permission that it was given", async () => {
  const [store, partner] = await Promise.all([connectedStore(), startPartner({ syncs: true })]);
  const sibling = await connectedStore({ owner: store.owner });
  const { domain } = store;
  const asPartner = () => ({ headers: { "x-api-key": partner.tokenFor(store) } });
  await partner.decide(store, "connect");
  const first = partner.tokenFor(store);

  expect((await readWith(first, sibling.domain)).body.reason).toBe("STORE_NOT_FOUND");
  await kustomizer(["partner", "update", partner.id, "--permission", "READ_WRITE"]);
  expect((await saveTitle(domain, "No", asPartner())).body.reason).toBe("INSUFFICIENT_PERMISSIONS");
  expect((await partner.listedFor(store)).permission).toBe("READ_ONLY");

  await partner.decide(store, "disconnect");
  await partner.decide(store, "connect");
  expect((await readWith(first, domain)).status).toBe(401);
  expect((await saveTitle(domain, "Yes", asPartner())).status).toBe(200);
  await expect.poll(() => partner.received.at(-1).body.own_change).toBe(true);
  const decision = { domain, partner_id: partner.id, decision: "disconnect" };
  expect((await call("store_partner_decide", decision, asPartner())).status).toBe(401);

  const { activity } = (await call("store_activity_list", { domain, limit: 4 }, { user: store.owner })).body;
  expect(activity.map(({ action, actor }) => [action, actor])).toEqual([
    ["metaobject.saved", partner.name],
    ["partner.connected", store.owner.email],
    ["partner.disconnected", store.owner.email],
    ["partner.connected", store.owner.email],
  ]);
});

test("owners and admins decide, and a request is answered once", async () => {
  const [store, partner, stranger] = await Promise.all([connectedStore(), startPartner(), createUser()]);
  const { domain } = store;
  const [admin, reader] = await Promise.all([addMember(domain, "admin"), addMember(domain, "reader")]);
  const reasonOf = async (owner, decision) => (await partner.decide({ domain, owner }, decision)).body.reason;

  expect(await reasonOf(admin, "approve")).toBe("PARTNER_REQUEST_NOT_FOUND");
  expect(await reasonOf(admin, "disconnect")).toBe("NOT_CONNECTED");
  expect(await reasonOf(admin, "maybe")).toBe("VALIDATION_ERROR");
  const unknown = { domain, partner_id: "nobody", decision: "connect" };
  expect((await call("store_partner_decide", unknown, { user: admin })).body.reason).toBe("PARTNER_NOT_FOUND");

  await partner.example.connect(domain);
  for (const decision of ["connect", "approve", "reject", "disconnect"]) {
    expect(await reasonOf(reader, decision)).toBe("INSUFFICIENT_PERMISSIONS");
    expect(await reasonOf(stranger, decision)).toBe("STORE_NOT_FOUND");
  }
  expect((await call("store_partner_list", { domain }, { user: reader })).status).toBe(403);

  const reasons = await Promise.all([admin, admin, store.owner].map((user) => reasonOf(user, "approve")));
  expect(reasons.sort()).toEqual(["ALREADY_CONNECTED", "ALREADY_CONNECTED", undefined]);
  await expect.poll(() => partner.tokenFor(store)).toBeDefined();
  expect(partner.events()).toEqual(["verify", "approved"]);
  expect((await readWith(partner.tokenFor(store), domain)).status).toBe(200);
  expect(await reasonOf(admin, "connect")).toBe("ALREADY_CONNECTED");
});

test("an uninstall ends connections and requests, tells the partners, and a reinstall revives none", async () => {
  const [store, connected, asking] = await Promise.all([connectedStore(), startPartner(), startPartner()]);
  const { domain, shop } = store;
  await Promise.all([connected.decide(store, "connect"), asking.example.connect(domain)]);
  const token = connected.tokenFor(store);

  await shopify.uninstall(shop);
  expect((await readWith(token, domain)).status).toBe(401);
  for (const partner of [connected, asking]) {
    expect(await partner.statusOf(store)).toBe("disconnected");
    await expect.poll(() => partner.events().at(-1)).toBe("disconnect");
  }
  await expect(asking.example.connect(domain)).rejects.toThrow("SHOP_NOT_FOUND");
  expect((await asking.decide(store, "connect")).body.reason).toBe("SHOPIFY_CREDENTIALS_NOT_FOUND");

  expect((await finalize({ shop: domain, ...(await shopify.issueToken(shop)) })).status).toBe(200);
  expect((await readWith(token, domain)).status).toBe(401);
  expect((await connected.decide(store, "connect")).body.status).toBe("active");
});

test("an uninstall whose webhook comes after the reinstall ends the earlier connections alone", async () => {
  const [store, earlier, later] = await Promise.all([connectedStore(), startPartner(), startPartner()]);
  await earlier.decide(store, "connect");
  const { webhook } = await shopify.uninstall(store.shop, { deliver: false });
  await finalize({ shop: store.domain, ...(await shopify.issueToken(store.shop)) });
  await later.decide(store, "connect");
  await shopify.deliver(webhook);
  expect([await earlier.statusOf(store), await later.statusOf(store)]).toEqual(["disconnected", "active"]);
});

test.each(["nonce", "token"] as const)(
  "a %s handshake fails if the admin who began it is removed meanwhile",
  async (connect) => {
    const [team, partner] = await Promise.all([storeTeam(), startPartner({ connect })]);
    const admin = await team.join("admin");
    partner.overrides.connect = async (_, usual) => {
      await team.remove(team.owner, admin.email);
      return usual();
    };
    expect((await partner.decide({ domain: team.domain, owner: admin }, "connect")).body.ok).toBe(false);
    expect([partner.tokenFor(team), await partner.statusOf(team)]).toEqual([undefined, "not_connected"]);
  },
);

test("a name that a store added draws no partner's request to it, and works for the partners that it has", async () => {
  const [team, partner, alias] = [await storeTeam(), await startPartner(), uniqueDomain()];
  await team.send("store_domain_add", team.owner, { alias });
  const status = async () => (await partner.send(`status?shop_domain=${alias}`)).body.status;
  expect((await partner.send("connect", { shop_domain: alias, callback_nonce: newNonce() })).body.errorKey).toBe(
    "SHOP_NOT_FOUND",
  );
  expect(await status()).toBe("not_connected");

  await partner.decide(team, "connect");
  expect(await status()).toBe("active");
  expect((await partner.send("disconnect", { shop_domain: alias })).status).toBe(200);
  expect(await status()).toBe("disconnected");
});

test("a store's canonical domain never means another store that added it, even one of the partner's own", async () => {
  const [{ domain }, team, partner] = await Promise.all([
    connectedStore({ domain: uniqueDomain() }),
    storeTeam(),
    startPartner(),
  ]);
  expect((await team.send("store_domain_add", team.owner, { alias: domain })).status).toBe(200);
  await partner.decide(team, "connect");

  expect((await partner.send(`status?shop_domain=${domain}`)).body.status).toBe("not_connected");
  expect((await partner.send("disconnect", { shop_domain: domain })).body.errorKey).toBe("NOT_CONNECTED");
  expect((await partner.send(`status?shop_domain=${team.domain}`)).body.status).toBe("active");
});

test("a partner may ask to connect by a store's canonical domain", async () => {
  const [{ domain }, partner] = await Promise.all([connectedStore({ domain: uniqueDomain() }), startPartner()]);
  expect(await partner.example.connect(domain)).toEqual({ status: "pending_merchant_approval" });
});
