import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "dotenv";
import { afterAll, beforeAll, expect, test } from "vitest";
import { checkAccess } from "../../cli/doctor/access-drift.ts";
import { checkMigrations } from "../../cli/doctor/migrations.ts";
import { Database } from "../../cli/target/database.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../../local/database/roles.ts";
import { SUPABASE_CLI } from "../../local/database/supabase-cli.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";

const REF = "a".repeat(20);
// The local Postgres has neither Vault nor the two extensions, so they are imitated as far as a deploy uses them.
const HOSTED_EXTENSIONS = `
  insert into pg_extension (oid, extname, extowner, extnamespace, extrelocatable, extversion)
  values (4000000001, 'pg_cron', 10, 11, false, '1'), (4000000002, 'pg_net', 10, 11, false, '1');
  set role postgres;
  create schema vault;
  create table vault.secrets (id uuid default gen_random_uuid(), name text unique, secret text);
  create view vault.decrypted_secrets as select name, secret as decrypted_secret from vault.secrets;
  create function vault.create_secret(text, text) returns void language sql
    as 'insert into vault.secrets (secret, name) values ($1, $2)';
  create function vault.update_secret(uuid, text) returns void language sql
    as 'update vault.secrets set secret = $2 where id = $1';
  create schema cron;
  create table cron.job (jobname text primary key);
  create function cron.schedule(text, text, text) returns void language sql
    as 'insert into cron.job values ($1) on conflict do nothing'`;

let project: Awaited<ReturnType<typeof createScratchDatabase>>;

beforeAll(async () => {
  project = await createScratchDatabase({ grantAll: true });
  await withConnection(connectingAs(SUPERUSER, project.url), (client) => client.query(HOSTED_EXTENSIONS));
});
afterAll(() => project.drop());

/** Runs deploy with a Supabase CLI that records its calls. With `migrate`, the real one does `db push`. */
async function deploy(args: string[], { changes = {}, migrate = false, failAt = "" } = {}) {
  const folder = await mkdtemp(join(stack.dataDir, "deploy-"));
  const [program, record] = [join(folder, "supabase"), join(folder, "calls")];
  const recorder = join(import.meta.dirname, "fixtures/recording-cli.js");
  await writeFile(program, '#!/bin/sh\nexec "$NODE" -- "$RECORDER" "$@"\n', { mode: 0o755 });
  await writeFile(record, "");
  const env = {
    NODE: process.execPath,
    RECORDER: recorder,
    RECORD: record,
    FAIL_AT: failAt,
    REAL_CLI: migrate ? SUPABASE_CLI : "",
  };
  const file = await settingsFile({ ...stack.env, SUPABASE_DB_URL: project.url, ...changes });
  const result = await kustomizer(["deploy", "--settings", file, "--project-ref", REF, ...args], {
    env: { ...env, SUPABASE_CLI_BINARY_OVERRIDE: program },
  });
  const lines = (await readFile(record, "utf8")).split("\n").filter(Boolean);
  return { ...result, calls: lines.map((line) => JSON.parse(line)) };
}

function expectNoSecretIn(text: string) {
  const secrets = Object.entries(stack.env).filter(([name]) => /SECRET|_KEY/.test(name));
  for (const [, value] of secrets) expect(text).not.toContain(value);
  expect(text).not.toContain(new URL(project.url).password);
}

test("a dry run lists the steps, and a deploy that nobody confirms does none", async () => {
  const dry = await deploy(["--dry-run"]);
  expect(dry).toMatchObject({ code: 0, calls: [] });
  expect(dry.stdout).toMatch(
    /migrations .*db push[\s\S]*secrets .*MAINTENANCE_SECRET[\s\S]*functions deploy[\s\S]*schedule\.sql/,
  );
  expectNoSecretIn(dry.stdout + dry.stderr);
  expect(await deploy([])).toMatchObject({ code: 2, calls: [] });
  expect(await project.sql`select from vault.secrets`).toEqual([]);
});

test("bad settings, or keys that do not open the stored tokens, stop it before the first step", async () => {
  const incomplete = await deploy(["--yes"], { changes: { MAINTENANCE_SECRET: "", PORTAL_URL: "portal" } });
  expect(incomplete).toMatchObject({
    code: 1,
    calls: [],
    stderr: expect.stringMatching(/PORTAL_URL[\s\S]*MAINTENANCE_SECRET/),
  });

  await connectedStore();
  const changes = { SUPABASE_DB_URL: stack.db_url, SHOPIFY_TOKEN_ENCRYPTION_KEY: randomBytes(32).toString("hex") };
  expect(await deploy(["--yes"], { changes })).toMatchObject({
    code: 1,
    calls: [],
    stderr: expect.stringContaining("No key opens"),
  });
});

test("a step that fails ends the deploy, and leaves no file of secrets", async () => {
  const { code, stderr, calls } = await deploy(["--yes"], { failAt: "secrets" });
  expect([code, stderr]).toEqual([1, expect.stringContaining("Stopped at the secrets step")]);
  expect(calls.map(({ args }) => args[0])).toEqual(["db", "secrets"]);
  expect(existsSync(calls[1].file.path)).toBe(false);
});

test("it migrates, sets secrets, deploys and schedules, with flags that the real CLI has", async () => {
  const changes = { MAIL_FROM: `Bob's "$hop"#1 \\n <a@brand.example>` };
  const { code, json, stdout, stderr, calls } = await deploy(["--yes", "--json"], { changes, migrate: true });
  expect({ code, json }, stderr).toMatchObject({ code: 0, json: { ok: true, project_ref: REF } });
  expect(calls.map(({ args }) => args.slice(0, 2).join(" "))).toEqual(["db push", "secrets set", "functions deploy"]);
  expectNoSecretIn(stdout + stderr + JSON.stringify(calls.map(({ args }) => args)));

  const { text, mode, path } = calls[1].file;
  const forFunctions = Object.entries({ ...stack.env, ...changes }).filter(([name]) => !name.startsWith("SUPABASE_"));
  expect(parse(text)).toEqual(Object.fromEntries(forFunctions));
  expect([mode & 0o777, existsSync(path)]).toEqual([0o600, false]);

  for (const { args } of calls) {
    const help = execFileSync(process.execPath, [SUPABASE_CLI, ...args.slice(0, 2), "--help", "--agent", "no"], {
      env: { HOME: process.env.HOME, DO_NOT_TRACK: "1" },
    });
    const flags = args.filter((arg) => arg.startsWith("--")).map((arg) => arg.split("=")[0]);
    expect(String(help).match(/(?<=^ {2})--[\w-]+/gm)).toEqual(expect.arrayContaining(flags));
  }
});

test("the deployed database is as doctor expects, though it granted everything by default as older projects do", async () => {
  const database = new Database({ SUPABASE_DB_URL: project.url });
  const findings = [...(await checkMigrations({ kind: "hosted" }, database)), ...(await checkAccess(database))];
  await database.close();
  expect(findings).toEqual([]);
});

test("deploying again replaces Vault's secrets", async () => {
  const rotated = randomBytes(32).toString("hex");
  expect((await deploy(["--yes"], { changes: { MAINTENANCE_SECRET: rotated } })).code).toBe(0);
  expect(await project.sql`select name, secret from vault.secrets order by name`).toEqual([
    { name: "kustomizer_functions_url", secret: `${stack.url}/functions/v1` },
    { name: "kustomizer_maintenance_secret", secret: rotated },
  ]);
  expect(await project.sql`select jobname from cron.job`).toContainEqual({ jobname: "kustomizer-maintenance" });
});
