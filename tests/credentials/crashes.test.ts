import { afterAll, beforeAll, expect, test } from "vitest";
import { storesOn } from "../support/credentials.ts";
import { shopify, startFunctions } from "../support/stack.ts";

const newStore = storesOn();
let doomed: Awaited<ReturnType<typeof startFunctions>>;

beforeAll(async () => {
  doomed = await startFunctions();
});
afterAll(() => doomed.close());

const STEPS = [
  { step: "holding the lease", on: "token", when: "before" },
  { step: "once Shopify has granted new tokens", on: "token", when: "after" },
  { step: "once they are saved", on: "graphql", when: "before" },
] as const;

test("a process killed at any step of a refresh or a migration leaves what the next request recovers from", async () => {
  const refreshes = (["same-pair", "new-pair"] as const).flatMap((retriedRefresh) =>
    STEPS.map(async (step) => {
      const store = await newStore({ shop: { settings: { retriedRefresh } } });
      await store.expire();
      return { store, ...step, name: `refresh, ${retriedRefresh}, ${step.step}` };
    }),
  );
  const migrations = STEPS.map(async (step) => {
    const store = await newStore({ token: { kind: "non-expiring" } });
    await shopify.configure(store.shop, { refuseNonExpiringTokens: true });
    // Lets the request through that Shopify refuses, so that the hold meets its retry.
    await shopify.addFault(store.shop, { on: "graphql", kind: "delay", ms: 0 });
    return { store, ...step, name: `migration, ${step.step}` };
  });
  const cases = await Promise.all([...refreshes, ...migrations]);

  const holds = await Promise.all(
    cases.map(({ store, on, when }) => shopify.hold(store.shop, { on, when, times: "until-cleared" })),
  );
  const cutOff = Promise.all(cases.map(({ store }) => store.use(doomed.origin)));
  await Promise.all(holds.map((hold) => hold.reached()));
  await doomed.processes[0].kill();
  await Promise.all(holds.map((hold) => hold.release()));
  expect(new Set(await cutOff)).toEqual(new Set(["SERVICE_UNAVAILABLE"]));

  // The dead process's leases run out in real time.
  await Promise.all(
    cases.map(async ({ store, name }) => {
      expect(await store.use(), name).toBe("ok");
      await store.expire();
      expect(await store.use(), name).toBe("ok");
    }),
  );
});
