import { expect, test } from "vitest";
import { startPrivateStack } from "../../support/private-stack.ts";
import { playStories } from "./play-stories.ts";
import { STACK_SETTINGS } from "./product.ts";

test("nobody is let in or locked out wrongly, and no save reaches the wrong shop", { timeout: 600_000 }, async () => {
  await using running = new AsyncDisposableStack();
  const stack = await startPrivateStack(STACK_SETTINGS);
  running.defer(stack.stop);

  const report = await playStories(stack, { seed: 9, steps: 400 });
  expect(report.failedStories.join("\n\n")).toBe("");
  expect(Object.keys(report.tookEffect).filter((kind) => report.tookEffect[kind] === 0)).toEqual([]);
  expect(report.steps).toBe(400);
});
