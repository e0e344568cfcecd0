import { cp, mkdir, mkdtempDisposable, readdir, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { ACCOUNT_NAVIGATION, storeNavigation } from "../../portal/src/app/navigation.ts";
import { openPageAs } from "../support/browser.ts";
import { newShop } from "../support/embedded.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { organizationTeam } from "../support/teams.ts";
import { openInAdmin } from "./journeys.ts";

const FIRST_LOAD_LIMIT = 200_000;

/** What the scripts that a page has loaded weigh, gzipped. */
async function weightOf(page) {
  await page.getByRole("heading", { level: 1 }).waitFor();
  await page.getByText("Loading…").first().waitFor({ state: "hidden" });
  await page.waitForLoadState("networkidle");
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const scripts = [...new Set<string>(loaded)].filter((url) => url.endsWith(".js") && !url.includes("app-bridge"));
  const sizes = await Promise.all(scripts.map(async (url) => gzipSync(await (await fetch(url)).bytes()).length));
  expect(sizes.length).toBeGreaterThan(1);
  return sizes.reduce((sum, size) => sum + size);
}

test("whichever page is opened first, it takes under 200 KB of gzipped JavaScript", async () => {
  const { owner, domain } = await connectedStore();
  const { slug } = await organizationTeam({ owner });
  const page = await openPageAs(owner);
  const paths = [...storeNavigation(domain), ...ACCOUNT_NAVIGATION].map(({ href }) => href);
  for (const path of [...paths, `/app/organizations/${slug}`, "/app/account", "/choose-password"]) {
    await page.goto(path);
    expect(await weightOf(page), path).toBeLessThan(FIRST_LOAD_LIMIT);
  }
});

test("so does each page inside Shopify's admin", async () => {
  const shop = await newShop();
  const { page } = await openInAdmin(shop);
  for (const { href } of storeNavigation(shop.domain)) {
    await page.goto(`/${shop.domain}/admin/apps/${stack.env.SHOPIFY_APP_CLIENT_ID}${href.replace("/app", "/shopify")}`);
    const frame = await (await page.waitForSelector("iframe")).contentFrame();
    expect(await weightOf(frame), href).toBeLessThan(FIRST_LOAD_LIMIT);
  }
});

test("stacks that need a build at the same moment share one", async () => {
  await using checkout = await mkdtempDisposable(join(tmpdir(), "kustomizer-build-"));
  for (const path of ["client", "local", "portal", "package.json", "package-lock.json", "tsconfig.json"]) {
    await cp(join(PROJECT_ROOT, path), join(checkout.path, path), { recursive: true });
  }
  await symlink(join(PROJECT_ROOT, "supabase"), join(checkout.path, "supabase"));
  // Every package, and none of the caches.
  await mkdir(join(checkout.path, "node_modules"));
  for (const name of (await readdir(join(PROJECT_ROOT, "node_modules"))).filter((each) => !each.startsWith("."))) {
    await symlink(join(PROJECT_ROOT, "node_modules", name), join(checkout.path, "node_modules", name));
  }
  const script =
    'import("./local/portal/portal-build.ts").then(async (m) => console.log(await m.currentPortalBuild()))';
  const build = () => runProgram("A build", [process.execPath, "--eval", script], { cwd: checkout.path });
  const directories = new Set(await Promise.all([build(), build(), build()]));
  expect(directories.size).toBe(1);
  expect(await readdir([...directories][0].trim())).toContain("index.html");
});

test("the page has a strict policy and no secret, and only hashed files are cached", async () => {
  const page = await fetch(`${stack.url}/app/stores/brand.example`);
  expect(page.headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
  expect(page.headers.get("content-security-policy")).not.toMatch(/unsafe|\*/);
  expect(page.headers.get("cache-control")).toBe("no-cache");
  const html = await page.text();
  expect(html).toContain(stack.publishable_key);
  expect(html).not.toContain(stack.secret_key);

  const script = await fetch(stack.url + /src="(\/assets\/[^"]+)"/.exec(html)?.[1]);
  expect(script.headers.get("content-type")).toContain("javascript");
  expect(script.headers.get("cache-control")).toContain("immutable");
  expect((await fetch(`${stack.url}/assets/gone.js`)).status).toBe(404);
});
