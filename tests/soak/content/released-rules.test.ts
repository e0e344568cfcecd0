import { expect, test } from "vitest";
import { recordedReleases } from "../../../scripts/release/records.ts";
import { withReleasedStack } from "../../support/released-stack.ts";
import { playRounds } from "./play-rounds.ts";

const FAULTS = {
  "edit outside while we wait": [/overwrote an edit that was made while it waited/, /History lacks/],
  "send the same values anew": [/was taken for a repeat/],
};

test("the model fails on the rules of v2", { timeout: 300_000 }, async () => {
  await withReleasedStack(recordedReleases()[1], {}, async (stack) => {
    for (const [kind, breaches] of Object.entries(FAULTS)) {
      const report = await playRounds(stack, { seed: 1, rounds: 24, roundsPerStory: 3, kinds: [kind] });
      for (const breach of breaches) expect.soft(report.failedStories.join(), kind).toMatch(breach);
      expect.soft(report.figures["Stories that could not be finished"]).toBe(0);
    }
  });
});
