import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findStack } from "../../local/data-directory/find-stack.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { publicClient } from "../../local/seed/accounts.ts";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { createUser } from "../support/accounts.ts";
import { stack as shared } from "../support/stack.ts";
import { descendantsOf, runStart, stillAlive } from "./start-command.ts";

const direct = [process.execPath, join(PROJECT_ROOT, "bin", "kustomizer.js"), "start"];

/** Mode 700, like root's home. */
function privateFolder() {
  const folder = mkdtempSync(join(tmpdir(), "kustomizer test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

async function query(stack, text: string) {
  return (await withConnection(stack.db_url, (database) => database.query(text))).rows;
}

async function openLegacyToken(row, base64Key: string) {
  const bytes = (text: string) => Buffer.from(text, "base64");
  const key = await crypto.subtle.importKey("raw", bytes(base64Key), "AES-GCM", false, ["decrypt"]);
  const algorithm = { name: "AES-GCM", iv: bytes(row.access_token_iv) };
  return new TextDecoder().decode(await crypto.subtle.decrypt(algorithm, key, bytes(row.access_token_ciphertext)));
}

test("a signal to npm stops everything, and a restart keeps data and secrets unless the environment differs", async () => {
  const folder = privateFolder();
  const env = { KUSTOMIZER_DATA_DIR: join(folder, "not", "there") };

  async function expectCleanStop(run, signal) {
    const processes = descendantsOf(run.child.pid);
    expect(processes.length).toBeGreaterThan(3);
    run.child.kill(signal);
    expect(await run.exited).toBe(0);
    await expect.poll(() => stillAlive(processes)).toEqual([]);
    expect(existsSync(join(env.KUSTOMIZER_DATA_DIR, "stack.json"))).toBe(false);
  }

  const first = runStart(env);
  const before = await first.ready();
  const mode = (path: string) => statSync(path).mode & 0o777;
  expect(mode(folder)).toBe(0o700);
  for (const file of ["secrets.json", "stack.json"]) expect(mode(join(env.KUSTOMIZER_DATA_DIR, file))).toBe(0o600);
  expect(await query(before, "select email from auth.users")).toEqual([]);
  const user = await createUser({ on: before });
  await expectCleanStop(first, "SIGTERM");

  const given = { MAINTENANCE_SECRET: "m".repeat(40), SHOPIFY_INSTALL_FALLBACK_URL: "https://apps.example/listing" };
  const second = runStart({ ...env, ...given });
  const after = await second.ready();
  expect((await publicClient(after).auth.getUser(user.token)).data.user?.id).toBe(user.id);
  expect(after.secret_key).toBe(before.secret_key);
  expect(after.env).toMatchObject({ ...given, SHOPIFY_TOKEN_ENCRYPTION_KEY: before.env.SHOPIFY_TOKEN_ENCRYPTION_KEY });
  const install = await fetch(`${after.url}/api/shopify/install`, { redirect: "manual" });
  expect(install.headers.get("location")).toBe(given.SHOPIFY_INSTALL_FALLBACK_URL);
  await expectCleanStop(second, "SIGINT");
});

test("after a kill -9 nothing lingers, and the default directory starts again with its one demo", async () => {
  const cwd = privateFolder();
  const dataDir = join(cwd, ".data");
  const first = runStart({}, { command: direct, cwd });
  await first.ready(dataDir);
  expect(first.output()).toMatch(/^Loading the local stack\.\.\.$/m);
  expect(first.stdout().split("\n").slice(0, 6)).toEqual([
    "Starting Postgres...",
    "Applying migrations...",
    "Starting Auth, the Data API, the mailbox and Shopify...",
    "Bundling and starting the functions...",
    "",
    "Kustomizer Portal is ready.",
  ]);
  const [, email, password] = first.output().match(/Demo account +(\S+) +password (\S+)/);

  const processes = descendantsOf(first.child.pid);
  process.kill(Number.parseInt(readFileSync(join(dataDir, "postgres", "postmaster.pid"), "utf8"), 10), "SIGKILL");
  first.child.kill("SIGKILL");
  await expect.poll(() => stillAlive(processes)).toEqual([]);
  await expect(findStack(dataDir)).rejects.toThrow("No local stack is running");

  const second = runStart({}, { command: direct, cwd });
  const stack = await second.ready(dataDir);
  expect(second.output()).toContain(password);
  expect((await publicClient(stack).auth.signInWithPassword({ email, password })).error).toBeNull();
  const shops = await query(stack, "select * from shops join shop_credentials on shop_id = shops.id");
  expect(shops).toMatchObject([{ owner_email: email }]);
  const token = await openLegacyToken(shops[0], stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY);
  expect(await new SimulatorControl(stack.env.SHOPIFY_ORIGIN_OVERRIDE).tokens(shops[0].shopify_domain)).toEqual([
    { value: token, kind: "non-expiring", live: true },
  ]);

  const orphans = descendantsOf(second.child.pid);
  second.child.kill("SIGKILL");
  await expect.poll(() => stillAlive(orphans)).toEqual([]);
});

test("SIGTERM to npx stops everything too", async () => {
  const dataDir = privateFolder();
  const run = runStart({ KUSTOMIZER_DATA_DIR: dataDir }, { command: ["npx", "--offline", "kustomizer", "start"] });
  await run.ready();
  const processes = descendantsOf(run.child.pid);
  run.child.kill("SIGTERM");
  await expect.poll(() => stillAlive(processes)).toEqual([]);
  expect(existsSync(join(dataDir, "stack.json"))).toBe(false);
});

test("a taken port is named", async () => {
  const { port } = new URL(shared.url);
  const run = runStart({ KUSTOMIZER_DATA_DIR: privateFolder(), PORT: port });
  expect(await run.exited).toBe(1);
  expect(run.output()).toContain(`Port ${port} is already in use`);
});

test("a second start on the same data points to the first, and leaves it alone", async () => {
  const run = runStart({ KUSTOMIZER_DATA_DIR: shared.dataDir });
  expect(await run.exited).toBe(1);
  expect(run.output()).toContain(`already running on ${shared.dataDir}, at ${shared.url}`);
  expect((await findStack(shared.dataDir)).url).toBe(shared.url);
});
