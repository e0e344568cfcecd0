import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import axe from "axe-core";
import type { Browser, Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.ts";
import { stack } from "./stack.ts";

const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 375, height: 740 };

let browser: Promise<Browser> | undefined;

afterAll(async () => (await browser)?.close());

/** A tab in a browser profile of its own, closed with the test. An uncaught error or a CSP violation fails the test. */
export async function openPage(path = "/", origin = stack.url) {
  browser ??= launchChromium();
  const context = await (await browser).newContext({ baseURL: origin, viewport: DESKTOP, locale: "en-GB" });
  context.setDefaultTimeout(30_000);
  const problems: string[] = [];
  context.on("weberror", (error) => problems.push(String(error.error().stack)));
  await context.exposeFunction("reportViolation", (violation: string) => problems.push(violation));
  await context.addInitScript(`addEventListener("securitypolicyviolation", (event) =>
    reportViolation(["CSP:", event.violatedDirective, event.blockedURI, event.sourceFile, event.sample].join(" ")))`);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") {
      for (const page of context.pages()) console.error(page.url(), await page.locator("body").ariaSnapshot());
    }
    await context.close();
    expect(problems).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(path);
  return page;
}

/** Fills in the sign-in page that is open. */
export async function signIn(page: Page, user: { email: string; password: string }) {
  await page.getByLabel("Email").fill(user.email);
  await page.getByLabel("Password").fill(user.password);
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.waitForURL((url) => url.pathname !== "/sign-in");
}

export async function openPageAs(user: { email: string; password: string }, path = "/", origin = stack.url) {
  const page = await openPage(path, origin);
  await signIn(page, user);
  return page;
}

/**
 * Fails if axe finds a serious violation, or the page scrolls sideways: in light on a desktop, and in dark on a phone.
 * With SCREENSHOT_DIR set, it saves a picture of each there.
 */
export async function checkAppearance(page: Page, name: string) {
  await page.getByText("Loading…").first().waitFor({ state: "hidden" });
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  for (const [colorScheme, viewport] of [
    ["dark", PHONE],
    ["light", DESKTOP],
  ] as const) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const directory = process.env.SCREENSHOT_DIR;
    if (directory) {
      await mkdir(directory, { recursive: true });
      await page.screenshot({ path: join(directory, `${name}-${colorScheme}.png`), fullPage: true, caret: "initial" });
    }
    // Preloading would fetch the stylesheet again, which the page's policy has no reason to allow.
    const { violations } = await page.evaluate<axe.AxeResults>(
      "axe.run({ preload: false, resultTypes: ['violations'] })",
    );
    const serious = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
    expect(serious, `${name}, ${colorScheme}`).toEqual([]);
    const width = await page.evaluate(() => document.documentElement.scrollWidth);
    expect(width, `the width of ${name}`).toBeLessThanOrEqual(viewport.width);
  }
}
