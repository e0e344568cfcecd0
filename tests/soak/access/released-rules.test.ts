import { expect, test } from "vitest";
import { recordedReleases } from "../../../scripts/release/records.ts";
import { withReleasedStack } from "../../support/released-stack.ts";
import { playStories } from "./play-stories.ts";
import { STACK_SETTINGS } from "./product.ts";

const INSTALL = "install, naming an owner";

/** A story ends at its first failure, so each fault gets stories of its own, from steps that v1 has functions for. */
const FAULTS = [
  {
    kinds: ["sign in", "sign out"],
    breach: "let in",
    evidence: /session \d+\) naming .*over HTTP: {"role":"owner".*not {"refusal":"nothing"}/,
  },
  {
    kinds: ["sell a shop, with its login", "uninstall"],
    breach: "let in",
    evidence: /over HTTP: {"role":"owner".*"isConnected":true}, not {"refusal":"OWNERSHIP_UNCONFIRMED"}/,
  },
  {
    kinds: ["change address", "register a used address", "delete an account"],
    breach: "let in",
    evidence: /over HTTP: {"role":"owner".*not {"refusal":"nothing"}/,
  },
  { kinds: ["move a domain"], breach: "wrong shop", evidence: /over HTTP: the save landed in/ },
];

test("the model fails on the rules of v1", { timeout: 600_000 }, async () => {
  await withReleasedStack(recordedReleases()[0], STACK_SETTINGS, async (stack) => {
    for (const { kinds, breach, evidence } of FAULTS) {
      const report = await playStories(stack, { seed: 1, steps: 160, kinds: ["sign up", INSTALL, ...kinds] });
      expect.soft(report.failures, kinds.join()).toContainEqual({ breach, evidence: expect.stringMatching(evidence) });
      expect.soft(report.figures["Stories that could not be finished"]).toBe(0);
    }
  });
});
