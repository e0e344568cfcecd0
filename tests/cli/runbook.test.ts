import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { claimRoute, installOverOAuth } from "../support/oauth.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";

const verdicts = (stdout: string) => stdout.match(/^\w+/gm).join(" ");

test("on the local stack it passes all four checks by itself", async () => {
  const { code, stdout } = await kustomizer(["runbook"]);
  expect([code, verdicts(stdout)]).toEqual([0, "PASS PASS PASS PASS"]);
  expect(stdout).toMatch(/Install.*\n.*read\/write.*\n.*Uninstall.*\n.*Reconnect/);
});

test("a failing check says why, skips the rest and exits with 1", async () => {
  const { code, stdout } = await kustomizer(["runbook", "--type", "not_defined"]);
  expect([code, verdicts(stdout)]).toEqual([1, "PASS FAIL SKIP SKIP"]);
  expect(stdout).toContain("SHOPIFY_USER_ERRORS");
});

/** Runs it against the stack as a hosted project, with a person who installs when asked and gives one answer. */
async function attended({ user, shop, answer = "y", installs = true, settings = {} }) {
  const file = await settingsFile({ ...stack.env, ...settings });
  const args = ["runbook", "--settings", file, "--shop", shop, "--email", user.email];
  const env = { PATH: process.env.PATH, KUSTOMIZER_RUNBOOK_PASSWORD: user.password };
  const child = spawn(process.execPath, [join(PROJECT_ROOT, "cli/main.ts"), ...args], { env });
  const finished = Promise.all([text(child.stdout), once(child, "exit")]);
  let pauses = 0;
  for await (const line of createInterface({ input: child.stderr })) {
    if (line !== `Open ${stack.url}/api/shopify/install?shop=${shop}`) continue;
    const cookie = installs && (await installOverOAuth(shop)).claimCookie;
    if (cookie) await claimRoute("POST", { user, cookie });
    child.stdin.write(++pauses === 1 ? `\n${answer}\n` : "\n");
  }
  const [stdout, [code]] = await finished;
  return { code, stdout, pauses };
}

test("on a hosted project it waits for a person to install, twice", async () => {
  const { code, stdout, pauses } = await attended({ user: await createUser(), shop: uniqueShop() });
  expect([code, verdicts(stdout), pauses]).toEqual([0, "PASS PASS PASS PASS", 2]);
});

test("it sends no uninstall webhook without a yes", async () => {
  const { owner: user, domain } = await connectedStore();
  const { code, stdout } = await attended({ user, shop: domain, answer: "" });
  expect([code, verdicts(stdout)]).toEqual([1, "PASS PASS FAIL SKIP"]);
  expect((await call("store_get", { domain }, { user })).body.store.connected).toBe(true);
});

test("an install that did not happen, and a webhook that is refused, each fail their check", async () => {
  const { owner: user, domain: shop } = await connectedStore();
  expect(verdicts((await attended({ user, shop, installs: false })).stdout)).toBe("FAIL SKIP SKIP SKIP");
  const { stdout } = await attended({ user, shop, settings: { SHOPIFY_WEBHOOK_SECRET: "another" } });
  expect(stdout).toMatch(/^FAIL +Uninstall.*INVALID_WEBHOOK_HMAC/m);
});

test("a hosted project needs a named shop", async () => {
  const { code, stderr } = await kustomizer(["runbook", "--settings", await settingsFile(stack.env)]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("--shop")]);
});
