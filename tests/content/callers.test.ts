import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { kustomizer } from "../support/cli.ts";
import { asFields, bareStore, contentOf } from "../support/content.ts";
import { asStaff } from "../support/embedded.ts";
import { startPartner } from "../support/partners.ts";
import { shopify, stack } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";

const fields = asFields({ title: "Home" });

async function connectedPartner(store, options) {
  const partner = await startPartner(options);
  await partner.decide(store, "connect");
  const changes = () => partner.received.filter(({ event }) => event === "sync").map(({ body }) => body);
  return { ...partner, changes, content: contentOf(store.domain, withKey(partner.tokenFor(store))) };
}

test("every editor credential may list, and all but readers may publish and delete", async () => {
  const owner = await createUser();
  const store = await bareStore({ owner, shop: { email: owner.email } });
  const { domain, shop } = store;
  const service = { headers: { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY } };
  const reader = await addMember(domain, "reader");
  const key = async (access, of = store) => contentOf(domain, withKey((await createKey(of, access)).text));
  const partner = async (permission) => (await connectedPartner(store, { permission })).content;
  const [WRITES, READS, NOTHING] = [
    [200, 200, 200, 200],
    [200, 200, 403, 403],
    [404, 404, 404, 404],
  ];

  for (const [name, content, expected] of [
    ["staff", contentOf(domain, await asStaff(shop)), WRITES],
    ["admin", contentOf(domain, { user: await addMember(domain, "admin") }), WRITES],
    ["service", contentOf(domain, service, { email: owner.email }), WRITES],
    ["key", await key("read_write"), WRITES],
    ["partner", await partner("READ_WRITE"), WRITES],
    ["reader", contentOf(domain, { user: reader }), READS],
    ["service for a reader", contentOf(domain, service, { email: reader.email }), READS],
    ["read-only key", await key("read_only"), READS],
    ["read-only partner", await partner("READ_ONLY"), READS],
    ["stranger", contentOf(domain, { user: await createUser() }), NOTHING],
    ["another store's key", await key("read_write", await bareStore()), NOTHING],
  ]) {
    await store.save("home", { fields, status: "DRAFT" });
    const answers = [
      await content.list(),
      await content.definitions(),
      await content.save("home", { status: "ACTIVE" }),
      await content.remove("home"),
    ];
    expect(
      answers.map(({ status }) => status),
      name,
    ).toEqual(expected);
    expect((await shopify.metaobjects(shop)).length, name).toBe(expected === WRITES ? 0 : 1);
  }
});

test("partners that sync hear of each status, and of a deletion only if they are registered to", async () => {
  const store = await bareStore();
  const released = await connectedPartner(store, { syncs: true });
  const registered = await connectedPartner(store, { syncs: true, permission: "READ_WRITE" });
  const { json } = await kustomizer(["partner", "update", registered.id, "--sync-deletions", "yes", "--json"]);
  expect(json.partner.syncs_deletions).toBe(true);

  const { id, type } = (await store.save("home", { fields })).body.metaobject;
  await store.save("home", { status: "ACTIVE" });
  await registered.content.remove("home");
  const last = (await store.save("about", { fields })).body.metaobject;

  const heard = (partner) =>
    partner.changes().map(({ event, metaobject }) => `${event} ${metaobject.handle} ${metaobject.status}`);
  const saves = ["metaobject.saved home DRAFT", "metaobject.saved home ACTIVE", "metaobject.saved about DRAFT"];
  await expect.poll(() => heard(released)).toEqual(saves);
  await expect.poll(() => heard(registered)).toEqual(saves.toSpliced(2, 0, "metaobject.deleted home undefined"));
  expect(registered.changes()[2]).toMatchObject({ own_change: true, metaobject: { id, type, handle: "home" } });
  await expect.poll(() => Object.keys(registered.example.shops.get(store.domain).metaobjects)).toEqual([last.id]);
});
