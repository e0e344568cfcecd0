import { expect, test } from "vitest";
import { call } from "../support/call.ts";
import { startPartner } from "../support/partners.ts";
import { sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { outcome } from "../support/teams.ts";

const CHANGED = "409 CHANGED_SINCE_SHOWN";

async function pair() {
  const [store, partner] = await Promise.all([connectedStore(), startPartner()]);
  return {
    store,
    partner,
    update: (changes: object) => sql`select internal.update_partner(${partner.id}, ${changes})`,
    /** Looks at the list now, to decide later. */
    async look() {
      const { status, permission, receives_changes } = await partner.listedFor(store);
      const body = { domain: store.domain, partner_id: partner.id, shown: { status, permission, receives_changes } };
      return (decision: string) => call("store_partner_decide", { ...body, decision }, { user: store.owner });
    },
  };
}

test.each([
  ["approve", { permission: "READ_WRITE" }],
  ["approve", { sync_path: "/kustomizer/sync" }],
  ["connect", { permission: "READ_WRITE" }],
])("%s gives no more than was shown, after %o", async (decision, changes) => {
  const { store, partner, update, look } = await pair();
  if (decision === "approve") await partner.example.connect(store.domain);
  const outdated = await look();
  await update(changes);
  expect([await outcome(outdated(decision)), partner.tokenFor(store)]).toEqual([CHANGED, undefined]);
  expect((await (await look())(decision)).body).toMatchObject({ status: "active" });
});

test("a handshake that is still open when the permission widens is called off", async () => {
  const { store, partner, update } = await pair();
  partner.overrides.connect = () => Response.json({ success: true });
  await partner.decide(store, "connect");
  await update({ name: "Renamed" });
  expect(await partner.listedFor(store)).toMatchObject({ connecting: true });
  await update({ permission: "READ_WRITE" });
  await partner.send("verify", partner.received.at(-1).body);
  expect(await partner.listedFor(store)).toMatchObject({ status: "not_connected", connecting: false });
});

test.each([
  ["reject", "approve", "has been rejected", "rejected"],
  ["approve", "reject", "is connected", "active"],
])("after %s elsewhere, %s says what happened", async (first, second, words, status) => {
  const { store, partner, look } = await pair();
  await partner.example.connect(store.domain);
  const outdated = await look();
  await partner.decide(store, first);
  const reply = await outdated(second);
  expect([await outcome(reply), reply.body.message]).toEqual([CHANGED, expect.stringContaining(words)]);
  expect(await partner.listedFor(store)).toMatchObject({ status });
});

test("calling off a handshake that has just been completed disconnects nothing", async () => {
  const { store, partner, look } = await pair();
  partner.overrides.connect = () => Response.json({ success: true });
  await partner.decide(store, "connect");
  const outdated = await look();
  await partner.send("verify", partner.received.at(-1).body);
  expect(await outcome(outdated("disconnect"))).toBe(CHANGED);
  expect(await partner.listedFor(store)).toMatchObject({ status: "active" });
});
