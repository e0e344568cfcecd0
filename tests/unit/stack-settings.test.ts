import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { loadSecrets } from "../../local/settings/secrets.ts";
import { resolveSettings } from "../../local/settings/settings.ts";
import { stackOptionsFrom } from "../../local/settings/stack-options.ts";

const addresses = { url: "http://portal", databaseUrl: "db", smtpUrl: "smtp", shopifyOrigin: "http://shopify" };
let dataDir: string;
beforeEach(() => {
  dataDir = mkdtempSync(join(tmpdir(), "kustomizer-test-"));
});
afterEach(() => rmSync(dataDir, { recursive: true }));

async function start(env = {}) {
  const secrets = await loadSecrets(dataDir, env);
  return { simulator: secrets.shopifyApp, settings: resolveSettings(secrets, addresses, env) };
}

test("every setting gives way to the environment, for that start only", async () => {
  const { settings } = await start();
  const env = Object.fromEntries(Object.keys(settings).map((name) => [name, `given ${name}`]));
  expect((await start({ ...env, UNRELATED: "x" })).settings).toEqual(env);
  expect((await start()).settings).toEqual(settings);
});

test("SHOPIFY_API_SECRET takes the place of the client secret, and signs webhooks", async () => {
  const { settings, simulator } = await start({ SHOPIFY_API_SECRET: "given" });
  expect(settings).not.toHaveProperty("SHOPIFY_APP_CLIENT_SECRET");
  expect(settings).toMatchObject({ SHOPIFY_API_SECRET: "given", SHOPIFY_WEBHOOK_SECRET: "given" });
  expect(simulator).toMatchObject({ clientSecret: "given", webhookSecret: "given" });
});

test("the simulator keeps its first secret, so a later wrong one is wrong", async () => {
  const first = await start();
  expect((await start({ SHOPIFY_APP_CLIENT_SECRET: "wrong" })).simulator).toEqual(first.simulator);
});

test.each(["abc", "-1", "65536", "80.5"])("PORT=%s is refused by name", (PORT) => {
  expect(() => stackOptionsFrom({ PORT })).toThrow(`PORT must be a whole number from 0 to 65535, not "${PORT}"`);
});
