import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openPage, signIn } from "../support/browser.ts";
import { stack } from "../support/stack.ts";
import { createOwnedStore, see } from "./journeys.ts";

const FIRST_LOAD_LIMIT = 200_000;

test.each([
  ["/app/dashboard", "Your stores"],
  ["/app/stores", "Connected"],
])("signing in and opening %s takes under 200 KB of gzipped JavaScript", async (path, text) => {
  const page = await openPage(path);
  await signIn(page, (await createOwnedStore()).owner);
  await see(page, text);
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const scripts = [...new Set(loaded)].filter((url) => url.endsWith(".js"));
  const sizes = await Promise.all(scripts.map(async (url) => gzipSync(await (await fetch(url)).bytes()).length));
  expect(sizes.length).toBeGreaterThan(1);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(FIRST_LOAD_LIMIT);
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
