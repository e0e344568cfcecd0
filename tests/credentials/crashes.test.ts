import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { call } from "../support/call.ts";
import { NON_EXPIRING, storesOn } from "../support/credentials.ts";
import { asStaff } from "../support/embedded.ts";
import { shopify, sql, stack, startFunctions } from "../support/stack.ts";
import { finalize } from "../support/stores.ts";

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

test("so does one that is killed holding a grant, while the app is opened or an install is finalized", async () => {
  const { origin, processes, close } = await startFunctions({ SHOPIFY_MIGRATE_TOKENS: "true" });
  onTestFinished(close);
  const open = async ({ shop }, url: string) => call("shopify_session", {}, { ...(await asStaff(shop)), origin: url });
  const finalizing = (store, url: string) => finalize({ shop: store.shop.domain, ...store.grant }, { ...stack, url });
  const [exchanged, migrated, installed, installedOld] = await Promise.all(
    [{}, NON_EXPIRING, {}, NON_EXPIRING].map((options) => newStore(options)),
  );
  await shopify.uninstall(exchanged.shop);
  await shopify.configure(installedOld.shop, { refuseNonExpiringTokens: true });
  const cases = [
    { ...exchanged, send: open, hold: { on: "token", operation: "exchange" } },
    { ...migrated, send: open, hold: { on: "token", operation: "migration" } },
    { ...installed, send: finalizing, hold: { on: "graphql" }, grant: await shopify.issueToken(installed.shop) },
    { ...installedOld, send: finalizing, hold: { on: "token" }, grant: installedOld.tokens },
  ] as const;

  const holds = await Promise.all(cases.map(({ shop, hold }) => shopify.hold(shop, { ...hold, when: "after" })));
  const cutOff = Promise.all(cases.map((each) => each.send(each, origin)));
  await Promise.all(holds.map((hold) => hold.reached()));
  await processes[0].kill();
  await Promise.all([cutOff, ...holds.map((hold) => hold.release())]);

  for (const each of cases) {
    await each.set("lease_expires_at = now()");
    await sql`update internal.install_leases set expires_at = now() where shopify_domain = ${each.shop.domain}`;
    // As the merchant's page and the callback do.
    expect((await each.send(each, stack.url)).status).toBe(200);
    await each.expire();
    expect(await each.use()).toBe("ok");
  }
});
