import { randomBytes } from "node:crypto";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { templateFields } from "../../cli/deploy/auth-config.ts";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { startFunctionServer } from "../../local/functions/function-pool.ts";
import { freePort, serveOnLoopback } from "../../local/network/loopback.ts";
import { proxy } from "../../local/network/proxy.ts";
import { ServerProcess } from "../../local/processes/server-process.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { DEFAULT_API_VERSION } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { call } from "../support/call.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { type PrivateStack, startPrivateStack } from "../support/private-stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";
import { REF, startManagementApi } from "./fixtures/management-api.ts";

/** On the day that the Admin API version came out. */
const DOCTOR = ["doctor", "--today", `${DEFAULT_API_VERSION}-01`];

let own: PrivateStack;
const fresh = () => randomBytes(32).toString("hex");

beforeAll(async () => {
  own = await startPrivateStack({}, { demo: true });
});
afterAll(() => own.stop());

/** Each check's findings as lines. With `changes`, the stack is examined as a hosted project that has them. */
async function doctor(changes?: object, { flags = [], ...options } = {}) {
  const args = changes ? ["--settings", await settingsFile({ ...own.info.env, ...changes })] : [];
  const { code, json, stdout, stderr } = await kustomizer([...DOCTOR, "--json", ...args, ...flags], {
    on: own,
    ...options,
  });
  const unwell = json.checks.filter(({ findings }) => findings.length > 0);
  return {
    code,
    printed: stdout + stderr,
    fixes: unwell.flatMap(({ findings }) => findings.map(({ fix }) => fix)),
    found: Object.fromEntries(
      unwell.map(({ name, findings }) => [name, findings.map(({ level, message }) => `${level}: ${message}`)]),
    ),
  };
}

test("a fresh stack passes, and once maintenance has run there is nothing to say, local or hosted", async () => {
  const { code, stdout } = await kustomizer(DOCTOR, { on: own });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/has not run yet[\s\S]*Problems: 0\. Warnings: 1\./)]);
  expect((await doctor({})).found).toEqual({ maintenance: ["problem: Maintenance has not run yet."] });

  const headers = { "x-maintenance-secret": own.info.env.MAINTENANCE_SECRET };
  await call("maintenance", {}, { headers, origin: own.info.url });
  await connectedStore({ on: own.info });
  const { code: hostedCode, found } = await doctor({});
  expect([hostedCode, found]).toEqual([0, {}]);
});

test("every missing or malformed setting is named at once, no value is shown, and the other checks still run", async () => {
  const badKey = fresh().slice(1);
  const { code, found, printed } = await doctor({
    SHOPIFY_APP_CLIENT_ID: undefined,
    SHOPIFY_TOKEN_ENCRYPTION_KEY: badKey,
    RATE_LIMIT_PER_MINUTE: "lots",
    SHOPIFY_APP_SCOPE: "read_products",
  });
  expect(code).toBe(1);
  expect(found).toEqual({
    settings: [
      "problem: The setting SHOPIFY_APP_CLIENT_ID is not set.",
      expect.stringContaining("problem: The setting RATE_LIMIT_PER_MINUTE must be"),
      expect.stringContaining("problem: The setting SHOPIFY_TOKEN_ENCRYPTION_KEY holds"),
      "warning: Nothing reads SHOPIFY_APP_SCOPE.",
    ],
    encryption: [expect.stringContaining("problem: Could not check")],
  });
  expect(printed).not.toContain(badKey);
});

test("secrets that differ between the file, Supabase and Vercel are each reported", async () => {
  const vercel = new ServerProcess({
    name: "The routes",
    command: [process.execPath, join(PROJECT_ROOT, "local/portal/vercel-host.ts")],
    env: { ...own.info.env, SHOPIFY_OAUTH_FINALIZE_SECRET: fresh() },
    logFile: join(own.dataDir, "logs/other-routes.log"),
  });
  await vercel.start();
  onTestFinished(() => vercel.stop());
  expect((await doctor({ PORTAL_URL: `http://127.0.0.1:${vercel.port}` })).found.portal).toEqual([
    "problem: The portal's routes say: SHOPIFY_OAUTH_FINALIZE_SECRET differs between Vercel and Supabase.",
  ]);

  const names = [
    "SHOPIFY_OAUTH_FINALIZE_SECRET",
    "SHOPIFY_WEBHOOK_SECRET",
    "MAINTENANCE_SECRET",
    "KUSTOMIZER_SERVICE_KEY",
  ];
  const changes = Object.fromEntries([...names, "SHOPIFY_APP_CLIENT_SECRET"].map((name) => [name, fresh()]));
  const { found, printed } = await doctor(changes);
  expect(found.secrets).toEqual(
    names.map((name) => expect.stringContaining(`problem: The functions' ${name} differs`)),
  );
  expect(found.portal).toEqual([expect.stringContaining("problem: The portal's SHOPIFY_APP_CLIENT_SECRET differs")]);
  for (const secret of Object.values(changes)) expect(printed).not.toContain(secret);
});

test("verify_jwt on a webhook, a function that is not deployed, and confirmation turned off are reported", async () => {
  const functions = await startFunctionServer({
    env: own.info.env,
    logFile: join(own.dataDir, "logs/other-functions.log"),
    functions: declaredFunctions()
      .filter(({ name }) => name !== "store_claim")
      .map((each) => ({ ...each, verifyJwt: each.name === "shopify_webhooks" })),
  });
  onTestFinished(functions.close);
  const authSettings = await (
    await fetch(`${own.info.url}/auth/v1/settings`, { headers: { apikey: own.info.publishable_key } })
  ).json();
  const project = await serveOnLoopback((request, response) => {
    if (request.url === "/auth/v1/settings")
      response.end(JSON.stringify({ ...authSettings, mailer_autoconfirm: true }));
    else if (request.url.startsWith("/auth/"))
      proxy(request, response, Number(new URL(own.info.url).port), request.url);
    else proxy(request, response, Number(new URL(functions.origin).port), request.url);
  });
  onTestFinished(project.close);

  expect((await doctor({ SUPABASE_URL: project.origin })).found).toEqual({
    functions: [
      expect.stringContaining("problem: verify_jwt is on for shopify_webhooks."),
      "problem: Not deployed: store_claim.",
    ],
    portal: [`problem: The portal's routes use another project, ${own.info.url}.`],
    auth: [expect.stringContaining("problem: Email confirmation is off")],
  });
});

test("with no access token, a wrong Site URL is found, and so are sign-ups and sign-ins that are off", async () => {
  const project = await serveOnLoopback((request, response) => {
    if (request.url !== "/auth/v1/settings") proxy(request, response, Number(new URL(own.info.url).port), request.url);
    else response.end(JSON.stringify({ mailer_autoconfirm: false, disable_signup: true, external: { email: false } }));
  });
  onTestFinished(project.close);
  expect((await doctor({ SUPABASE_URL: project.origin, PORTAL_URL: project.origin })).found.auth).toEqual([
    expect.stringContaining("problem: Sign-ups are off"),
    expect.stringContaining("problem: Auth's email provider is off"),
    expect.stringContaining(`problem: Auth's Site URL is ${own.info.url}, and not PORTAL_URL`),
  ]);
});

test("with an access token, the rest of Auth's settings are checked, and none is changed", async () => {
  await using api = await startManagementApi();
  const auth = async (env = {}) =>
    (await doctor({}, { flags: ["--project-ref", REF], env: { ...api.env, ...env } })).found.auth;
  expect(await auth()).toEqual([
    expect.stringContaining("problem: Auth has no mail server"),
    expect.stringMatching(/^warning: .*: uri_allow_list, \w+_current_password, \w+_reauthentication\.$/),
  ]);
  Object.assign(api.auth, templateFields(), {
    smtp_host: "mail.example",
    uri_allow_list: `https://editor.example, ${own.info.url}/**`,
    security_update_password_require_current_password: true,
    security_update_password_require_reauthentication: true,
    mailer_templates_recovery_content: "{{ .ConfirmationURL }}",
  });
  expect(await auth()).toEqual([
    expect.stringMatching(/: rate_limit_email_sent, mailer_templates_recovery_content\.$/),
  ]);
  expect(await auth({ SUPABASE_ACCESS_TOKEN: "sbp_wrong" })).toEqual([
    expect.stringMatching(/^problem: .*answered 401/),
  ]);
  expect(api.writes).toEqual([]);
});

test("a shopify.app.toml that disagrees with the settings, and an Admin API version near its end, are warned of", async () => {
  const cwd = await mkdtemp(join(own.dataDir, "app-"));
  const template = await readFile(join(PROJECT_ROOT, "shopify.app.toml"), "utf8");
  const shopify = async (toml: string, changes = {}, flags = []) => {
    await writeFile(join(cwd, "shopify.app.toml"), toml);
    return (await doctor(changes, { cwd, flags })).found.shopify;
  };
  const withId = (id: string) => template.replace('client_id = ""', `client_id = "${id}"`);
  const filledIn = withId(own.info.env.SHOPIFY_APP_CLIENT_ID).replace(/https:\/\/[\w.-]+/g, own.info.url);
  expect(await shopify(filledIn)).toBeUndefined();

  const changes = { SHOPIFY_APP_SCOPES: "read_products", SHOPIFY_API_VERSION: "2020-01" };
  expect(await shopify(withId("other"), changes, ["--today", "2020-12-01"])).toEqual(
    [
      "may retire the Admin API version 2020-01 from 2021-01-01",
      'client_id is "other"',
      "application_url is",
      "redirect_urls lacks",
      "scopes is .*read_products",
      "api_version is .*2020-01",
      "a webhook goes to .*shopify_app_uninstalled",
      "a webhook goes to .*shopify_webhooks",
    ].map((text) => expect.stringMatching(`^warning: .*${text}`)),
  );
  expect(await shopify("\nclient_id =")).toEqual(["warning: shopify.app.toml is not valid TOML at line 2."]);
});

test("a project that cannot be reached fails every check that needs it", async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const url = `http://${closed}`;
  const { code, found } = await doctor({
    SUPABASE_URL: url,
    PORTAL_URL: url,
    SUPABASE_DB_URL: `postgresql://u:p@${closed}/d`,
  });
  const { settings: _, ...others } = found;
  expect(code).toBe(1);
  expect(Object.values(others)).toEqual(
    Array(10).fill([expect.stringMatching(/^problem: Could not check.*ECONNREFUSED/)]),
  );
});

test("each kind of drift in RLS and grants is reported, with SQL that mends it", async () => {
  await own.sql(`
    alter table stores disable row level security;
    alter view v_legacy_stores reset (security_invoker);
    grant select (sealed_tokens) on store_shopify_credentials to authenticated;
    grant insert on store_users to anon;
    grant execute on function public.ping to public;
    revoke select on licenses from authenticated;
    create policy open on store_users for select to authenticated using (true);
    alter policy "Users read themselves" on users using (true);
    drop policy "Users read their licence" on licenses;
    create table old_app_notes (note text);
    grant select on old_app_notes to anon`);
  const { code, found, fixes } = await doctor();
  expect(code).toBe(1);
  expect(found.access.sort()).toEqual([
    'problem: Changed: policy "Users read themselves" on public.users.',
    "problem: Missing: RLS on public.stores.",
    'problem: Missing: policy "Users read their licence" on public.licenses.',
    "problem: Missing: security_invoker on public.v_legacy_stores.",
    "problem: Missing: select on public.licenses for authenticated.",
    "problem: Unexpected: execute on public.ping() for anon.",
    "problem: Unexpected: execute on public.ping() for authenticated.",
    "problem: Unexpected: insert on public.store_users for anon.",
    "problem: Unexpected: policy open on public.store_users.",
    "problem: Unexpected: select (sealed_tokens) on public.store_shopify_credentials for authenticated.",
    expect.stringContaining("problem: public.old_app_notes comes from no migration"),
  ]);

  for (const fix of fixes) await own.sql(fix.replace("Run in SQL: ", ""));
  expect((await doctor()).found).toEqual({});
});

test("pending migrations, unreadable rows, non-expiring tokens and overdue maintenance are reported", async () => {
  const on = own.info;
  const [damaged, old] = await Promise.all([
    connectedStore({ on }),
    connectedStore({ on, token: { kind: "non-expiring" } }),
  ]);
  const lost = uniqueShop();
  await insertLegacyShop({ shopifyDomain: lost, ownerEmail: null, accessToken: fresh(), key: fresh() }, own.pool);
  await own.sql`update store_shopify_credentials set sealed_tokens = sealed_tokens || 'AAAA' where shopify_domain = ${damaged.shop.domain}`;
  await own.sql`update internal.maintenance_runs set finished_at = now() - interval '2 hours'`;
  await own.sql`update supabase_migrations.schema_migrations set version = '1' where name = 'operator'`;

  const { code, found } = await doctor();
  expect(code).toBe(1);
  expect(found).toEqual({
    migrations: [
      expect.stringMatching(/^problem: Pending migrations: \d+_operator.sql/),
      expect.stringMatching(/^warning: .*: 1\.$/),
    ],
    encryption: [
      `problem: No key opens the credentials of ${damaged.domain}.`,
      `warning: No key opens the old app's tokens for ${lost}.`,
    ],
    tokens: [expect.stringMatching(`^problem: Non-expiring tokens.*: ${old.shop.domain}.$`)],
    maintenance: ["problem: Maintenance is overdue: it last finished 120 minutes ago."],
  });
});

test("it lists held stores, ownerless teams and what an upgrade was unsure of", async () => {
  const [held, orphan] = [await connectedStore({ on: own.info }), await connectedStore({ on: own.info })];
  const asOwner = { user: orphan.owner, origin: own.info.url };
  await call("invite_store_user", { domain: orphan.domain, email: held.owner.email, role: "admin" }, asOwner);
  await call("organization_create", { name: "Agency", slug: "left-behind" }, asOwner);
  await own.sql`delete from auth.users where id = ${orphan.owner.id}`;
  await own.sql`update store_shopify_credentials set is_held = true where shopify_domain = ${held.domain}`;
  await own.sql`insert into internal.upgrade_doubts (message) values ('A key was revoked.')`;
  expect((await doctor()).found.ownership).toEqual(
    [held.domain, orphan.domain, "left-behind", "A key was revoked."].map((text) => expect.stringContaining(text)),
  );
});
