import { expect, test } from "vitest";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { sql } from "../support/stack.ts";
import { addMember, connectedStore } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";

async function storeWithCredits(balance: number) {
  const store = await connectedStore();
  const { domain } = store;
  const key = withKey((await createKey(store)).text);
  const grant = (amount: number) =>
    sql`select internal.grant_credits(id, ${amount}, null, null) from stores where domain = ${domain}`;
  if (balance > 0) await grant(balance);
  return {
    ...store,
    key,
    grant,
    spend: (amount: unknown, idempotency_key: unknown, caller = key) =>
      call("store_credits_spend", { domain, amount, idempotency_key }, caller),
    credits: async (page = {}) => (await call("store_credits_get", { domain, limit: 100, ...page }, key)).body,
  };
}

test("a new store has no credits, and a refused spending may be repeated after a grant", async () => {
  const { credits, spend, grant } = await storeWithCredits(0);
  expect(await credits()).toEqual({ ok: true, balance: 0, ledger: [], next_before: null });
  expect(await spend(1, "a")).toMatchObject({
    status: 409,
    body: { reason: "INSUFFICIENT_CREDITS", details: { balance: 0 } },
  });
  await grant(1);
  expect((await spend(1, "a")).body).toMatchObject({ balance: 0, entry: { amount: -1, actor: "Build server" } });
});

test("an idempotency key gives its first answer ever after, and is refused with another amount", async () => {
  const [{ spend, credits }, other] = [await storeWithCredits(10), await storeWithCredits(10)];
  const [first, ...repeats] = await Promise.all(Array.from({ length: 10 }, () => spend(6, "order-1")));
  expect(first.body.balance).toBe(4);
  await spend(4, "order-2");
  for (const { body } of [...repeats, await spend(6, "order-1")]) expect(body).toEqual(first.body);
  expect((await spend(5, "order-1")).body).toMatchObject({ reason: "IDEMPOTENCY_KEY_REUSED", details: { amount: 6 } });

  expect((await credits()).ledger.map(({ amount }) => amount)).toEqual([-4, -6, 10]);
  expect((await other.spend(3, "order-1")).body.balance).toBe(7);
});

test("concurrent spending with several keys stops at zero, and the ledger adds up", async () => {
  const store = await storeWithCredits(100);
  // Requests with one key already queue for its rate limit, and so would hide a race.
  const keys = await Promise.all(Array.from({ length: 8 }, async () => withKey((await createKey(store)).text)));
  const answers = await Promise.all(Array.from({ length: 40 }, (_, n) => store.spend(7, `job-${n}`, keys[n % 8])));
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(14);
  expect(answers.filter(({ body }) => body.reason === "INSUFFICIENT_CREDITS")).toHaveLength(26);

  const newest = await store.credits({ limit: 10 });
  const oldest = await store.credits({ before: newest.next_before });
  expect([newest.balance, oldest.next_before]).toEqual([2, null]);
  const balances = [...newest.ledger, ...oldest.ledger].map(({ balance_after }) => balance_after);
  expect(balances).toEqual(Array.from({ length: 15 }, (_, n) => 2 + 7 * n));
});

test("members and keys read their own store's credits, and only its read-write keys spend", async () => {
  const [store, other] = [await storeWithCredits(5), await storeWithCredits(5)];
  const { domain, spend, owner } = store;
  const readOnly = withKey((await createKey(store, "read_only")).text);
  for (const caller of [readOnly, { user: await addMember(domain, "reader") }]) {
    expect((await call("store_credits_get", { domain }, caller)).body.balance).toBe(5);
  }
  for (const caller of [other.key, { user: other.owner }]) {
    expect((await call("store_credits_get", { domain }, caller)).body.reason).toBe("STORE_NOT_FOUND");
  }
  expect((await spend(1, "a", readOnly)).body.reason).toBe("INSUFFICIENT_PERMISSIONS");
  expect((await spend(1, "a", other.key)).body.reason).toBe("STORE_NOT_FOUND");
  for (const caller of [{ user: owner }, withKey(`kpt_${"a".repeat(40)}`)]) {
    expect((await spend(1, "a", caller)).body.message).toContain("must be a store key");
  }
  expect((await store.credits()).balance).toBe(5);
});

test("an amount is a whole number above zero, and the idempotency key is required", async () => {
  const { spend, credits } = await storeWithCredits(5);
  for (const amount of [0, -1, 1.5, "1", null, 1e30]) {
    expect((await spend(amount, "a")).body.details.fields[0].field, String(amount)).toBe("amount");
  }
  for (const key of [undefined, " ", "x".repeat(256), "a\u0000"]) {
    expect((await spend(1, key)).body.details.fields).toMatchObject([{ field: "idempotency_key" }]);
  }
  expect((await credits()).balance).toBe(5);
});

test("an operator grants credits, once for each idempotency key, and sees the ledger", async () => {
  const { domain, spend } = await storeWithCredits(0);
  const grant = ["credits", "grant", `HTTPS://${domain}/`, "1,500", "--idempotency-key", "inv-7", "--json"];
  const first = await kustomizer([...grant, "--description", "It's a gift"]);
  expect(first.json).toMatchObject({ ok: true, domain, balance: 1500, entry: { actor_kind: "operator" } });
  expect((await spend(500, "inv-7")).body.balance).toBe(1000);
  expect((await kustomizer(grant)).json).toEqual(first.json);

  const { stdout } = await kustomizer(["credits", "show", domain]);
  expect(stdout).toMatch(/balance of 1000\..*-500 +1000 +Build server.*1500 +1500 +operator +It's a gift/s);
});

test("the command refuses a bad amount and an unknown store", async () => {
  const { domain, credits } = await storeWithCredits(0);
  for (const amount of ["0", "1,5", "2.500"]) {
    const { code, stderr } = await kustomizer(["credits", "grant", domain, amount]);
    expect([code, stderr], amount).toEqual([2, expect.stringContaining("amount must")]);
  }
  const unknown = await kustomizer(["credits", "grant", uniqueShop(), "5", "--json"]);
  expect([unknown.code, unknown.json.reason, (await credits()).balance]).toEqual([1, "STORE_NOT_FOUND", 0]);
});
