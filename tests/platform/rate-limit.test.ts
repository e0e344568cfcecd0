import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { sha256Hex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { functionsWith, pool, shopify, sql, stack, startFunctions } from "../support/stack.ts";
import { addMember, connectedStore } from "../support/stores.ts";

const LIMIT = 5;

let processes: Awaited<ReturnType<typeof startFunctions>>[];
beforeAll(async () => {
  processes = await Promise.all([1, 2].map(() => startFunctions({ RATE_LIMIT_PER_MINUTE: String(LIMIT) })));
});
afterAll(() => Promise.all(processes.map((each) => each.close())));

/** At once, spread over both processes. */
function burst(count: number, body: object, options: object, name = "kustomizer_auth") {
  return Promise.all(
    Array.from({ length: count }, (_, n) => call(name, body, { ...options, origin: processes[n % 2].origin })),
  );
}
const statuses = (answers) => answers.map(({ status }) => status).sort();

test("the limit holds across two processes, says when it ends, and ends", async () => {
  const { owner: user, domain } = await connectedStore();
  const answers = await burst(8, { domain }, { user });
  expect(statuses(answers)).toEqual([200, 200, 200, 200, 200, 429, 429, 429]);
  expect(
    answers
      .map(({ headers }) => headers.get("x-ratelimit-remaining"))
      .sort()
      .join(""),
  ).toBe("00001234");

  const { headers, body } = answers.find(({ status }) => status === 429);
  expect([body.reason, headers.get("x-ratelimit-limit")]).toEqual(["RATE_LIMIT_EXCEEDED", "5"]);
  expect(Number(headers.get("retry-after"))).toSatisfy((seconds) => seconds >= 1 && seconds <= 60);
  expect(Number(headers.get("x-ratelimit-reset"))).toBeGreaterThan(Date.now() / 1000);

  await sql`update internal.rate_limits set expires_at = now() where rate_key = ${`user:${user.id}`}`;
  expect(statuses(await burst(1, { domain }, { user }))).toEqual([200]);
});

test("an editor's requests do not wait for one of the same caller's that is still in the database, and all count", async () => {
  const store = await connectedStore();
  const key = (await createKey(store)).text;
  const origin = await functionsWith({ RATE_LIMIT_PER_MINUTE: "100" });
  const remaining = async () =>
    (await call("kustomizer_auth", { domain: store.domain }, { ...withKey(key), origin })).headers.get(
      "x-ratelimit-remaining",
    );

  const slow = await pool.connect();
  onTestFinished(() => slow.release(true));
  await slow.query("begin");
  const caller = { kind: "api_key", hash: sha256Hex(key), rate_limit: 100 };
  await slow.query("select public.open_store($1, $2, 'reader', false)", [caller, [store.domain]]);
  expect([await remaining(), await remaining()]).toEqual(["99", "98"]);
  await slow.query("commit");
  expect(await remaining()).toBe("96");
});

test("a limit that is mostly counted side by side holds across two processes, and its next minute starts afresh", async () => {
  const limit = 150;
  const { owner: user, domain } = await connectedStore();
  const origins = await Promise.all([1, 2].map(() => functionsWith({ RATE_LIMIT_PER_MINUTE: String(limit) })));
  const ask = (n: number) => call("kustomizer_auth", { domain }, { user, origin: origins[n % 2] });
  const lanes = () => sql`select requests from internal.rate_limits where rate_key = ${`user:${user.id}`}`;
  await ask(0);
  // So that the minute does not end on a slow machine.
  await sql`update internal.rate_limits set expires_at = now() + interval '1 hour' where rate_key = ${`user:${user.id}`}`;

  const answers = await Promise.all(Array.from({ length: limit + 40 }, (_, n) => ask(n)));
  const admitted = 1 + answers.filter(({ status }) => status === 200).length;
  const counts = await lanes();
  expect(new Set(statuses(answers))).toEqual(new Set([200, 429]));
  expect(counts.reduce((sum, { requests }) => sum + requests, 0)).toBe(admitted);
  expect(admitted).toBeGreaterThanOrEqual(limit);
  expect(admitted).toBeLessThan(limit + counts.length);

  await sql`update internal.rate_limits set expires_at = now() where rate_key = ${`user:${user.id}`}`;
  expect((await ask(0)).headers.get("x-ratelimit-remaining")).toBe(String(limit - 1));
});

test("refused requests count too, and one allowance covers every function", async () => {
  const { owner: user } = await connectedStore();
  expect(statuses(await burst(LIMIT, { domain: "nobody.example" }, { user }))).toEqual(Array(LIMIT).fill(404));
  expect(statuses(await burst(1, {}, { user }, "owner_store_connections_get"))).toEqual([429]);
});

test("one caller cannot use up another's allowance", async () => {
  const { owner, domain } = await connectedStore();
  const member = await addMember(domain, "admin");
  const service = { headers: { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY } };
  await burst(LIMIT, { domain, email: owner.email }, { headers: { "x-kustomizer-service-key": "wrong" } });
  expect(statuses(await burst(LIMIT + 1, { domain, email: owner.email }, { user: member })).at(-1)).toBe(429);
  expect(statuses(await burst(LIMIT + 1, { domain, email: member.email }, service)).at(-1)).toBe(429);

  expect(statuses(await burst(1, { domain }, { user: owner }))).toEqual([200]);
  expect(statuses(await burst(1, { domain, email: owner.email }, service))).toEqual([200]);
});

test("signed webhooks are never limited", async () => {
  const { shop } = await connectedStore();
  const { body, headers } = await shopify.buildWebhook(shop, "app/uninstalled");
  expect(statuses(await burst(LIMIT * 3, body, { headers }, "shopify_app_uninstalled"))).toEqual(
    Array(LIMIT * 3).fill(200),
  );
});
