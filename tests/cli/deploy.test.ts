import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "dotenv";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { checkAccess } from "../../cli/doctor/access-drift.ts";
import { checkMigrations } from "../../cli/doctor/migrations.ts";
import { Database } from "../../cli/target/database.ts";
import { NO_CALLS_HOME, SUPABASE_CLI } from "../../local/database/supabase-cli.ts";
import { SUPABASE_DIR } from "../../local/project-paths.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { createHostedDatabase } from "./fixtures/hosted-database.ts";
import { REF, startManagementApi } from "./fixtures/management-api.ts";

const SMTP = {
  SMTP_URL: "smtps://me%40brand.example:p%23ss%2Fword@mail.example",
  MAIL_FROM: `'"Brand, Inc" <a@brand.example>'`,
};

let project: Awaited<ReturnType<typeof createHostedDatabase>>;
let api: Awaited<ReturnType<typeof startManagementApi>>;

beforeAll(async () => {
  project = await createHostedDatabase();
});
beforeEach(async () => {
  api = await startManagementApi();
  return api[Symbol.asyncDispose];
});
afterAll(() => project.drop());

/** Runs deploy with a Supabase CLI that records its calls. With `migrate`, the real one does `db push`. */
async function deploy(args: string[], { changes = {}, migrate = false, failAt = "", shell = {} } = {}) {
  const folder = await mkdtemp(join(stack.dataDir, "deploy-"));
  const [program, record] = [join(folder, "supabase"), join(folder, "calls")];
  const recorder = join(import.meta.dirname, "fixtures/recording-cli.js");
  await writeFile(program, '#!/bin/sh\nexec "$NODE" -- "$RECORDER" "$@"\n', { mode: 0o755 });
  await writeFile(record, "");
  const env = {
    ...api.env,
    ...shell,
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
  const dry = await deploy(["--dry-run"], { changes: SMTP, shell: { SUPABASE_ACCESS_TOKEN: "never tried" } });
  expect(dry.stdout).toMatch(/auth .*mail\.example/);
  expect(dry.stdout).not.toMatch(/p(#|%23)ss/);
  expect(dry).toMatchObject({ code: 0, calls: [] });
  expect(dry.stdout).toMatch(
    /migrations .*db push[\s\S]*secrets .*MAINTENANCE_SECRET[\s\S]*functions deploy[\s\S]*schedule\.sql/,
  );
  expectNoSecretIn(dry.stdout + dry.stderr);
  expect(await deploy([])).toMatchObject({ code: 2, calls: [] });
  expect(await project.sql`select from vault.secrets`).toEqual([]);
  expect(api.writes).toEqual([]);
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
      env: { HOME: process.env.HOME, ...NO_CALLS_HOME },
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

test("it sets Auth up, and keeps the operator's other redirects and higher mail limit", async () => {
  const portal = stack.env.PORTAL_URL;
  Object.assign(api.auth, {
    uri_allow_list: "https://editor.example/**",
    mailer_autoconfirm: true,
    disable_signup: true,
  });
  const first = await deploy(["--yes", "--json"], { changes: SMTP });
  expect(first.json, first.stderr).toMatchObject({ ok: true, warnings: [] });
  expect(api.auth).toMatchObject({
    site_url: portal,
    uri_allow_list: `https://editor.example/**,${portal}/**`,
    mailer_autoconfirm: false,
    disable_signup: false,
    security_update_password_require_current_password: true,
    security_update_password_require_reauthentication: true,
    rate_limit_email_sent: 300,
    smtp_host: "mail.example",
    smtp_port: "465",
    smtp_user: "me@brand.example",
    smtp_pass: "p#ss/word",
    smtp_admin_email: "a@brand.example",
    smtp_sender_name: "Brand, Inc",
    mailer_subjects_recovery: expect.stringContaining("Kustomizer"),
  });
  for (const name of ["confirmation", "magic_link", "recovery", "email_change"]) {
    const template = await readFile(join(SUPABASE_DIR, "templates", `${name}.html`), "utf8");
    expect(api.auth[`mailer_templates_${name}_content`]).toBe(template);
  }

  // Without SMTP_URL, the server that Auth has is as good.
  api.auth.rate_limit_email_sent = 5000;
  const before = { ...api.auth };
  api.auth.mailer_subjects_recovery = "Edited";
  expect((await deploy(["--yes", "--json"], { changes: { SMTP_URL: "" } })).json).toMatchObject({ warnings: [] });
  expect(api.auth).toEqual(before);
});

test("with no mail server, it sets what Supabase allows and says that merchants cannot sign up", async () => {
  const { code, stdout } = await deploy(["--yes"], { changes: { SMTP_URL: "" } });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/no merchant can sign up[\s\S]*SMTP_URL/)]);
  expect(api.auth).toMatchObject({ site_url: stack.env.PORTAL_URL, smtp_host: null, rate_limit_email_sent: 2 });
});

test("a refusal of Auth's settings is passed on without the mail password", async () => {
  api.intercept = async (request) =>
    request.method === "PATCH"
      ? Response.json({ message: `Bad: ${await request.text()}` }, { status: 400 })
      : undefined;
  const { code, stderr } = await deploy(["--yes"], { changes: SMTP });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Stopped at the auth step.* 400 .*Bad/)]);
  expect(stderr).not.toContain("p#ss");
});

test.each([
  [{ changes: { ...SMTP, MAIL_FROM: "Kustomizer" } }, "MAIL_FROM must hold an email address"],
  [{ shell: { SUPABASE_PROFILE: "missing.yaml" } }, "SUPABASE_PROFILE is missing.yaml"],
])("what would stop the auth step stops the deploy before the first (%#)", async (options, message) => {
  expect(await deploy(["--yes"], options)).toMatchObject({
    code: 1,
    calls: [],
    stderr: expect.stringContaining(message),
  });
});

test("`supabase login` still does: a token in its file sets Auth up, and one in the keychain says that it could not", async () => {
  const shell = { SUPABASE_ACCESS_TOKEN: undefined };
  const keychain = await deploy(["--yes"], { shell });
  expect([keychain.code, keychain.stdout]).toEqual([0, expect.stringContaining("Auth is left as it is")]);
  expect(keychain.calls.map(({ args }) => args[1])).toEqual(["list", "push", "set", "deploy"]);

  await writeFile(join(api.env.SUPABASE_HOME, "access-token"), api.token);
  expect((await deploy(["--yes"], { shell })).code).toBe(0);
  expect(api.auth.site_url).toBe(stack.env.PORTAL_URL);
});
