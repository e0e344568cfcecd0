import { expect, test } from "vitest";
import { recordedReleases } from "../../../scripts/release/records.ts";
import { withReleasedStack } from "../../support/released-stack.ts";
import { playStories } from "./play-stories.ts";
import { STACK_SETTINGS } from "./product.ts";

const INSTALL = "install, naming an owner";

/** A story ends at its first failure, so each fault gets stories of its own, from steps that v1 has functions for. */
const FAULTS_OF_V1 = [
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

const FAULTS_OF_V2 = [
  {
    kinds: [
      "invite to a store",
      "accept an invitation",
      "revoke an invitation",
      "move to an address that was revoked or removed",
    ],
    breach: "locked out",
    evidence: /{"refusal":"nothing"}, not {"role":"(admin|reader)"/,
  },
  {
    kinds: ["give up an address before its legacy row is imported"],
    breach: "locked out",
    evidence: /session \d+\) naming .*{"refusal":"nothing"}, not {"role":"owner"/,
  },
  {
    kinds: ["open the app as account owner", "sell a shop, with its login and mailbox"],
    breach: "locked out",
    evidence: /a take-over was not offered/,
  },
];

test.each([
  { release: "v1", faults: FAULTS_OF_V1 },
  { release: "v2", faults: FAULTS_OF_V2 },
])("the model fails on the rules of $release", { timeout: 600_000 }, async ({ release, faults }) => {
  const recorded = recordedReleases().find(({ name }) => name === release);
  await withReleasedStack(recorded, STACK_SETTINGS, async (stack) => {
    for (const { kinds, breach, evidence } of faults) {
      const report = await playStories(stack, { seed: 1, steps: 160, kinds: ["sign up", INSTALL, ...kinds] });
      expect.soft(report.failures, kinds.join()).toContainEqual({ breach, evidence: expect.stringMatching(evidence) });
      expect.soft(report.figures["Stories that could not be finished"]).toBe(0);
    }
  });
});
