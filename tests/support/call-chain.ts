import type { Locator, Page, Request, Route } from "playwright-core";

const FUNCTIONS = "**/functions/v1/*";
const MAX_IDLE_TURNS = 60;
/** React puts off showing a lazy part by a timer of up to 300 ms. Timers fire in order, so this one comes after it. */
const AFTER_PENDING_WORK = "new Promise((done) => setTimeout(() => requestIdleCallback(done, { timeout: 1000 }), 310))";

/**
 * Loads `url`, and gives the functions that it calls in sequence before all of `useful` shows: the names in each wave.
 * Calls are held until the page can do no more without them, and then answered together. So a busy machine can at worst
 * split a wave in two, and never hides one. It needs no test runner.
 */
export async function callChain(page: Page, url: string, useful: Locator[]): Promise<string[][]> {
  const held: Route[] = [];
  const unfinished = new Set<Request>();
  let events = 0;
  const hold = (route: Route) => void held.push(route);
  const start = (request: Request) => void (unfinished.add(request) && events++);
  const end = (request: Request) => void (unfinished.delete(request) && events++);

  async function isStuck() {
    const before = events;
    for (const frame of page.frames().toReversed()) await frame.evaluate(AFTER_PENDING_WORK);
    return events === before && unfinished.size === held.length;
  }

  await page.goto("about:blank");
  await page.route(FUNCTIONS, hold);
  page.on("request", start).on("requestfinished", end).on("requestfailed", end);
  try {
    await page.goto(url);
    const waves: string[][] = [];
    for (let idleTurns = 0; idleTurns < MAX_IDLE_TURNS; idleTurns++) {
      if (!(await isStuck())) continue;
      if ((await Promise.all(useful.map((each) => each.first().isVisible()))).every(Boolean)) return waves;
      if (held.length === 0) continue;
      const wave = held.splice(0);
      waves.push(wave.map((route) => route.request().url().replace(/.*\//, "")).sort());
      await Promise.all(wave.map((route) => route.continue()));
      idleTurns = 0;
    }
    throw new Error(`${url} never showed ${useful.join(" and ")}. It called ${JSON.stringify(waves)}.`);
  } finally {
    page.off("request", start).off("requestfinished", end).off("requestfailed", end);
    await page.unroute(FUNCTIONS, hold);
  }
}
