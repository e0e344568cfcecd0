import pMap from "p-map";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { verifyCallback } from "../../portal/api/installs/verify-callback.ts";
import { call } from "../support/call.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { NON_EXPIRING, RECONNECT, storesOn } from "../support/credentials.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { uniqueEmail, uniqueShop } from "../support/unique.ts";
import { deliver } from "../support/webhooks.ts";

// The secret is the whole app's, so this has a stack to itself.
let own: PrivateStack;

beforeAll(async () => {
  own = await startPrivateStack();
});
afterAll(() => own?.stop());

/** The statuses for an ID token and a webhook, and what Vercel makes of a callback, each as Shopify signs it now. */
async function signedByShopify(origin: string, settings: Record<string, string>) {
  const shop = await own.shopify.createShop({ name: uniqueShop() });
  const session = await call("shopify_session", {}, { origin, user: { token: await own.shopify.idToken(shop) } });
  const webhook = await deliver((await own.shopify.uninstall(shop, { deliver: false })).webhook, { origin });

  const install = await fetch(`${own.info.url}/api/shopify/install?shop=${shop.domain}`, { redirect: "manual" });
  const headers = { cookie: install.headers.getSetCookie()[0].split(";")[0] };
  const callback = new Request(await own.shopify.consent(install.headers.get("location")), { headers });
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  try {
    return [session.status, webhook.status, verifyCallback(callback).shop === shop.domain];
  } catch (error) {
    return [session.status, webhook.status, error.message];
  } finally {
    vi.unstubAllEnvs();
  }
}

test("the client secret is rotated, through to revoking the old one, and only a store that was named loses its token", async () => {
  const newStore = storesOn(own.info);
  const [plain, held, rival, unanswered, frozen, locked, dead, pasted] = await pMap(Array(8), () => newStore());
  const old = await newStore(NON_EXPIRING);
  await held.set("is_held = true");
  await pasted.pasteCustomToken();
  await own.shopify.uninstall(dead.shop, { deliver: false });
  // Of two installs that crossed, Shopify honours the one that lost here.
  const { sealed_tokens: retired } = await rival.row();
  await rival.reinstall();
  await rival.set(`rival_tokens = sealed_tokens, sealed_tokens = '${retired}'`);
  // Repeating this refresh gives the pair that was granted under the old secret.
  await unanswered.expire();
  await own.shopify.addFault(unanswered.shop, { on: "token", kind: "lost-answer", times: 4 });
  expect(await unanswered.use()).toBe("SHOPIFY_UNAVAILABLE");
  await own.shopify.configure(frozen.shop, { status: "frozen" });
  await own.shopify.configure(locked.shop, { status: "locked" });
  const legacy = await own.shopify.createShop({ name: uniqueShop() });
  const { access_token: accessToken } = await own.shopify.issueToken(legacy, { kind: "non-expiring" });
  const key = own.info.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY;
  await insertLegacyShop({ shopifyDomain: legacy.domain, ownerEmail: uniqueEmail(), accessToken, key }, own.pool);

  const oldSecret = own.info.env.SHOPIFY_APP_CLIENT_SECRET;
  const newSecret = await own.shopify.rotateSecret();
  const after = { SHOPIFY_APP_CLIENT_SECRET: newSecret, SHOPIFY_WEBHOOK_SECRET: newSecret };
  const during = { ...after, SHOPIFY_APP_CLIENT_SECRET_PREVIOUS: oldSecret };
  const [rotating, rotated] = await Promise.all([own.startFunctions(during), own.startFunctions(after)]);
  onTestFinished(() => Promise.all([rotating.close(), rotated.close()]).then(() => {}));
  expect(await signedByShopify(rotating.origin, during)).toEqual([200, 200, true]);
  expect(await signedByShopify(rotated.origin, after)).toEqual([401, 401, expect.any(String)]);

  async function run(command: string, settings: object = during) {
    const file = await settingsFile({ ...own.info.env, ...settings });
    const result = await kustomizer([...command.split(" "), "--settings", file], { on: own });
    const secrets = [oldSecret, newSecret, ...(await own.shopify.allTokens())];
    expect(secrets.filter((secret) => (result.stdout + result.stderr).includes(secret))).toEqual([]);
    return result;
  }
  const atRisk = ({ json }) => json.at_risk.map(({ shopify_domain }) => shopify_domain).sort();
  const maintain = (origin: string) =>
    call("maintenance", {}, { origin, headers: { "x-maintenance-secret": own.info.env.MAINTENANCE_SECRET } });

  expect((await run("tokens renew --dry-run --json")).json).toMatchObject({ ok: true, due: 7, safe_to_revoke: false });
  expect(await own.shopify.count(plain.shop, "token")).toBe(0);

  // As a run that was stopped leaves the stores that it had taken.
  await plain.set("upkeep_retry_at = now() + interval '2 minutes'");
  const first = await run("tokens renew --json");
  expect([first.code, first.stderr]).toEqual([1, expect.stringContaining("Tried 7 of 7")]);
  expect(first.json).toMatchObject({ renewed: 4, needs_reconnect: [dead.shop.domain], safe_to_revoke: false });
  expect(atRisk(first)).toEqual([frozen.shop, locked.shop, old.shop, legacy].map(({ domain }) => domain).sort());

  await own.shopify.configure(frozen.shop, { status: "open" });
  await run("legacy import");
  await run("tokens migrate");
  const second = await run("tokens renew");
  expect(second.stdout).toMatch(
    /^Renewed 1 of 2\.\n.*tokens: 1\.\n.*is locked.*\n.*`maintenance`.*\nDo not revoke the old secret yet/,
  );
  expect(await own.shopify.count(plain.shop, "refresh")).toBe(1);

  // Set aside until the old secret is revoked, to show what it would have lost.
  await locked.set("needs_reconnect = true");
  const unsafe = { ok: false, at_risk: [], safe_to_revoke: false };
  expect((await run("tokens renew --json")).json, "with no run to go by").toMatchObject(unsafe);
  await maintain(own.info.url);
  expect((await run("tokens renew --json")).json).toMatchObject(unsafe);
  await maintain(rotating.origin);
  expect((await run("tokens renew --json", after)).json).toMatchObject({ ...unsafe, is_rotating: false });
  expect(await run("tokens renew")).toMatchObject({ code: 0, stdout: expect.stringContaining("It is safe to revoke") });

  await own.shopify.revokeOldSecret();
  await held.set("is_held = false");
  await locked.set("needs_reconnect = false");
  await own.shopify.configure(locked.shop, { status: "open" });
  expect(await locked.use(rotating.origin)).toBe(RECONNECT);
  for (const store of [plain, held, rival, unanswered, frozen, old]) {
    expect(await store.use(rotating.origin)).toBe("ok");
    await store.expire();
    expect(await store.use(rotated.origin)).toBe("ok");
  }
  expect(await pasted.use(rotated.origin)).toBe("ok");
  expect((await own.shopify.tokens(legacy)).filter(({ live }) => live)).toHaveLength(2);
  expect(await signedByShopify(rotating.origin, during)).toEqual([200, 200, true]);
  expect(await signedByShopify(rotated.origin, after)).toEqual([200, 200, true]);
});
