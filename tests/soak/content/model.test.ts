import { afterAll, beforeAll, expect, test } from "vitest";
import { type PrivateStack, startPrivateStack } from "../../support/private-stack.ts";
import { playRounds } from "./play-rounds.ts";
import { ROUNDS } from "./rounds.ts";

let own: PrivateStack;
beforeAll(async () => {
  own = await startPrivateStack();
});
afterAll(() => own?.stop());

test("no acknowledged change is lost", { timeout: 300_000 }, async () => {
  const report = await playRounds(own, { seed: 11, rounds: 96, roundsPerStory: 12 });
  expect(report.failedStories.join("\n\n")).toBe("");
  expect(Object.keys(report.played).sort()).toEqual(Object.keys(ROUNDS).sort());
  expect(report.rounds).toBe(96);
});

test("the model notices a product that has no leases, and keeps no outside edit", { timeout: 300_000 }, async () => {
  await own.pool.query(`
    create function internal.lapse() returns trigger language plpgsql as 'begin new.expires_at = now(); return new; end';
    create trigger lapse before insert or update on internal.entry_leases for each row execute function internal.lapse();
    create or replace function public.record_found_entry(p_lease jsonb, p_version jsonb) returns void language sql as ''`);
  const { failedStories } = await playRounds(own, { seed: 3, rounds: 96, roundsPerStory: 6 });
  expect(failedStories.join()).toMatch(/changes won from one revision/);
  expect(failedStories.join()).toMatch(/History lacks/);
});
