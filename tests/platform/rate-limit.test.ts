import { afterAll, beforeAll, expect, test } from "vitest";
import { call } from "../support/call.ts";
import { shopify, sql, stack, startFunctions } from "../support/stack.ts";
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
