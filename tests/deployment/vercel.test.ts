import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { normalizeRoutes, routesSchema } from "@vercel/routing-utils";
import { Ajv } from "ajv";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DOCUMENTED_SETTINGS } from "../../cli/target/documented-settings.ts";
import { ServerProcess } from "../../local/processes/server-process.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { securityHeaders } from "../../portal/hosting/headers.ts";
import { createUser } from "../support/accounts.ts";
import { shopify, stack } from "../support/stack.ts";
import { uniqueShop } from "../support/unique.ts";

const LAUNCHER = `
  import { createServer } from "node:http";
  const { default: listener } = await import(process.argv[2]);
  const server = createServer(listener).listen(0, "127.0.0.1", () => {
    console.log(JSON.stringify({ listening: server.address().port }));
  });
  process.stdin.on("close", () => process.exit()).resume();`;

// Outside the project, where no node_modules can make up for something left out of the bundle.
const folder = await mkdtemp(join(tmpdir(), "kustomizer-test-"));
const output = join(folder, ".vercel/output");
const readJson = async (path: string) => JSON.parse(await readFile(join(output, path), "utf8"));
let server: ServerProcess;
let routes: object[];

function build(env: object) {
  const script = join(PROJECT_ROOT, "scripts/vercel/build.ts");
  return spawnSync(process.execPath, [script], {
    cwd: folder,
    env: { PATH: process.env.PATH, ...env },
    encoding: "utf8",
  });
}

/** Where Vercel's rules lead a path, and with which headers. */
function resolve(path: string) {
  const headers = {};
  const hit = routes.findIndex(({ handle }) => handle === "hit");
  const matches = ({ src }) => src && new RegExp(src).test(path);
  for (const rule of routes.slice(0, hit)) {
    const isFile = rule.handle === "filesystem" && path !== "/" && existsSync(join(output, "static", path));
    if (!isFile && !matches(rule)) continue;
    Object.assign(headers, rule.headers);
    if (rule.status) return { to: rule.status, headers };
    if (rule.continue) continue;
    for (const late of routes.slice(hit).filter(matches)) Object.assign(headers, late.headers);
    return { to: rule.dest ?? path, headers };
  }
}

beforeAll(async () => {
  expect(build(stack.env)).toMatchObject({ status: 0 });
  ({ routes } = await readJson("config.json"));
  const { handler } = await readJson("functions/api/routes.func/.vc-config.json");
  await writeFile(join(folder, "launcher.mjs"), LAUNCHER);
  const names = Object.keys(stack.env).filter((name) => DOCUMENTED_SETTINGS.get(name)?.onVercel);
  server = new ServerProcess({
    name: "The built routes",
    command: [
      process.execPath,
      "--no-experimental-strip-types",
      join(folder, "launcher.mjs"),
      join(output, "functions/api/routes.func", handler),
    ],
    // Only what .env.example marks for Vercel, and the way to the simulator.
    env: Object.fromEntries([...names, "SHOPIFY_ORIGIN_OVERRIDE"].map((name) => [name, stack.env[name]])),
    logFile: join(folder, "routes.log"),
  });
  await server.start();
});

afterAll(async () => {
  await server?.stop();
  await rm(folder, { recursive: true });
});

test("the built routes take a merchant through an install under plain Node", async () => {
  const origin = `http://127.0.0.1:${server.port}`;
  const cookiesOf = ({ headers }: Response) =>
    headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
  const [shop, user] = await Promise.all([shopify.createShop({ name: uniqueShop() }), createUser()]);
  expect((await fetch(`${origin}/api/health`)).status).toBe(200);

  const install = await fetch(`${origin}/api/shopify/install?shop=${shop.domain}`, { redirect: "manual" });
  const { search } = new URL(await shopify.consent(install.headers.get("location")));
  const headers = { cookie: cookiesOf(install), "x-forwarded-proto": "https" };
  const callback = await fetch(`${origin}/api/shopify/callback${search}`, { headers, redirect: "manual" });
  expect(callback.headers.get("location")).toBe(
    `https://127.0.0.1:${server.port}/app/stores?shopify=connected&shop=${shop.domain}`,
  );

  const claim = await fetch(`${origin}/api/shopify/claim`, {
    method: "POST",
    headers: { cookie: cookiesOf(callback), authorization: `Bearer ${user.token}` },
  });
  expect(await claim.json()).toMatchObject({ ok: true, domain: shop.domain });
});

test("Vercel's own checks accept the rules", () => {
  expect(new Ajv({ strict: false }).validate(routesSchema, routes)).toBe(true);
  expect(normalizeRoutes(routes).error).toBeNull();
});

test("pages get the portal's headers, assets are cached, and Shopify may frame /shopify", async () => {
  const guarded = { ...securityHeaders(stack.url), "cache-control": "no-cache" };
  const asset = `/assets/${(await readdir(join(output, "static/assets")))[0]}`;
  for (const page of ["/", "/app/stores/brand.example", "/shopify-help"]) {
    expect(resolve(page)).toEqual({ to: "/index.html", headers: guarded });
  }
  expect(resolve(asset)).toEqual({
    to: asset,
    headers: { ...guarded, "cache-control": expect.stringContaining("immutable") },
  });
  for (const missing of ["/assets/gone.js", "/api/none"])
    expect(resolve(missing)).toEqual({ to: 404, headers: guarded });
  for (const path of ["/api/shopify/callback", "/shopify"])
    expect(resolve(path)).toEqual({ to: "/api/routes", headers: {} });

  const shop = await shopify.createShop({ name: uniqueShop() });
  const embedded = await fetch(`http://127.0.0.1:${server.port}/shopify?shop=${shop.domain}`);
  expect(embedded.headers.get("content-security-policy")).toContain(`frame-ancestors https://${shop.domain}`);
  expect(embedded.headers.has("x-frame-options")).toBe(false);
});

test("the page has the public settings, and no file has a secret", async () => {
  expect(await readFile(join(output, "static/index.html"), "utf8")).toContain(stack.publishable_key);
  const files = (await readdir(output, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());
  const everything = (await Promise.all(files.map((file) => readFile(join(file.parentPath, file.name))))).join();
  const secrets = Object.entries({ ...stack.env, SECRET: stack.secret_key }).filter(([name]) =>
    /SECRET|_KEY$|DB_URL/.test(name),
  );
  expect(secrets.filter(([, value]) => everything.includes(value))).toEqual([]);
});

test("a build on Vercel fails without its settings, or with a secret key for the page", () => {
  expect(build({ VERCEL: "1" })).toMatchObject({ status: 1, stderr: "The setting SUPABASE_URL is not set.\n" });
  const mistaken = build({ SUPABASE_URL: stack.url, SUPABASE_PUBLISHABLE_KEYS: stack.secret_key });
  expect(mistaken).toMatchObject({ status: 1, stderr: expect.stringContaining("holds a secret key") });
});
