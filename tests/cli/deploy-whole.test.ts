// The real Supabase CLI, against a stand-in for the Management API. The tests follow one project, in order.
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { NO_CALLS_HOME, SUPABASE_CLI } from "../../local/database/supabase-cli.ts";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { runProgram } from "../../local/processes/run-program.ts";
import { IMPORT_MAP, PROJECT_ROOT } from "../../local/project-paths.ts";
import { pushMigrationsOf } from "../../scripts/release/push-migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { call } from "../support/call.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { asFields, contentOf, valuesOf } from "../support/content.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { createHostedDatabase } from "./fixtures/hosted-database.ts";
import { REF, startManagementApi } from "./fixtures/management-api.ts";
import { serveUploads } from "./fixtures/uploaded-functions.ts";

const SMTP_URL = stack.env.SMTP_URL.replace("//", "//user:password@");
const NAMES = declaredFunctions().map(({ name }) => name);
const MAINTENANCE_SECRET = `${randomBytes(32).toString("hex")} $HOME "#1" \\n`;

let database: Awaited<ReturnType<typeof createHostedDatabase>>;
let api: Awaited<ReturnType<typeof startManagementApi>>;

beforeAll(async () => {
  [database, api] = await Promise.all([createHostedDatabase(), startManagementApi()]);
});
afterAll(() => Promise.all([database.drop(), api[Symbol.asyncDispose]()]));

async function deploy(changes = {}, env = {}) {
  const file = await settingsFile({ ...stack.env, SUPABASE_DB_URL: database.url, ...changes });
  return kustomizer(["deploy", "--settings", file, "--project-ref", REF, "--yes"], { env: { ...api.env, ...env } });
}

function supabase(...args: string[]) {
  const flags = [`--remote=${REF}`, "--workdir", PROJECT_ROOT, "--yes", "--agent", "no"];
  return runProgram("The CLI", [process.execPath, SUPABASE_CLI, ...args, ...flags], {
    env: { ...api.env, ...NO_CALLS_HOME },
  });
}

test("with no access token, or a wrong one, nothing changes", async () => {
  for (const SUPABASE_ACCESS_TOKEN of [undefined, `sbp_${"0".repeat(40)}`]) {
    const { code, stderr } = await deploy({}, { SUPABASE_ACCESS_TOKEN });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/SUPABASE_ACCESS_TOKEN\.\nNothing was deployed/)]);
  }
  expect(api.writes).toEqual([]);
  expect(await database.sql`select to_regnamespace('internal') as schema`).toEqual([{ schema: null }]);
});

test("it upgrades the first release, though every database connection drops while the functions upload", async () => {
  await pushMigrationsOf(recordedReleases()[0], database.url);
  api.intercept = async ({ method }) => {
    if (method !== "PUT") return;
    await database.sql`
      select pg_terminate_backend(pid, 30000) from pg_stat_activity
      where datname = current_database() and usename = current_user and pid <> pg_backend_pid()`;
  };
  const { code, stderr } = await deploy();
  expect(code, stderr).toBe(0);
  expect([...api.functions.keys()].sort()).toEqual(NAMES.toSorted());
  expect(await database.sql`select jobname from cron.job`).toContainEqual({ jobname: "kustomizer-maintenance" });
  expect(api.auth.site_url).toBe(stack.env.PORTAL_URL);
});

test("a second deploy replaces the functions and a changed secret, and neither reached anything else", async () => {
  const { code, stdout, stderr } = await deploy({ SMTP_URL, MAINTENANCE_SECRET: `'${MAINTENANCE_SECRET}'` });
  expect(code, stderr).toBe(0);
  expect([...api.functions.values()].map(({ summary }) => summary.version)).toEqual(NAMES.map(() => 2));
  const forFunctions = Object.entries(stack.env).filter(([name]) => !name.startsWith("SUPABASE_"));
  expect(api.secrets).toEqual({ ...Object.fromEntries(forFunctions), SMTP_URL, MAINTENANCE_SECRET });
  expect(await database.sql`select secret from vault.secrets`).toContainEqual({ secret: MAINTENANCE_SECRET });
  expect(api.strays).toEqual([]);
  expect([...api.functions.values()].map(({ files }) => files.size)).toEqual(NAMES.map(() => 1));
  for (const secret of [api.token, MAINTENANCE_SECRET]) expect(stdout + stderr).not.toContain(secret);
});

test("`supabase config push` then finds nothing to change, and so leaves the URLs alone", async () => {
  api.writes.length = 0;
  await supabase("config", "push");
  expect(api.writes).toEqual([]);
});

test("the functions run as they were uploaded, on a project whose keys have been rotated", async () => {
  // The shared stack has the same migrations, and also the Data API and Auth that the functions call.
  await using functions = await serveUploads(api, {
    SUPABASE_URL: stack.url,
    SUPABASE_SECRET_KEYS: JSON.stringify({ rotated: stack.secret_key }),
    SUPABASE_PUBLISHABLE_KEYS: JSON.stringify({ rotated: stack.publishable_key }),
  });
  const { origin } = functions;
  const unstarted = [];
  for (const name of NAMES) {
    const response = await fetch(`${origin}/functions/v1/${name}`);
    if (!response.headers.has("x-request-id") || response.status >= 500) unstarted.push([name, await response.text()]);
  }
  expect(unstarted).toEqual([]);

  const { owner, domain } = await connectedStore();
  const content = contentOf(domain, { user: owner, origin });
  expect((await content.save("home", { fields: asFields({ title: "Deployed" }) })).status).toBe(200);
  expect(valuesOf((await content.get("home")).body.metaobject).title).toBe("Deployed");

  // A body that it cannot take shows whether the secret was accepted, and starts no run on the shared stack.
  const tryWith = (secret: string) => call("maintenance", [], { origin, headers: { "x-maintenance-secret": secret } });
  expect((await tryWith(MAINTENANCE_SECRET)).status).toBe(422);
  expect((await tryWith(stack.env.MAINTENANCE_SECRET)).status).toBe(401);
});

test("plain `supabase functions deploy` uploads the sources, and they work too", async () => {
  const names = ["kustomizer_shopify_metaobject_get", "kustomizer_shopify_metaobject_upsert"];
  api.functions.clear();
  await supabase("functions", "deploy", ...names, "--use-api");
  for (const { files, metadata } of api.functions.values()) {
    expect(metadata.entrypoint_path).toMatch(/index\.ts$/);
    // Which is the one that they are then served with.
    expect(files.get(metadata.import_map_path)).toBe(await readFile(IMPORT_MAP, "utf8"));
  }

  await using functions = await serveUploads(api, stack.env);
  const { owner, domain } = await connectedStore();
  const content = contentOf(domain, { user: owner, origin: functions.origin });
  await content.save("home", { fields: asFields({ title: "From source" }) });
  expect(valuesOf((await content.get("home")).body.metaobject).title).toBe("From source");
});
