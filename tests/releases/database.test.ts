import { expect, test } from "vitest";
import { recordedReleases } from "../../scripts/release/records.ts";
import { surfaceBreaks } from "../../scripts/release/surface/compare.ts";
import { databaseSurface } from "../../scripts/release/surface/database.ts";
import { stack } from "../support/stack.ts";

const releases = recordedReleases();
const today = await databaseSurface(stack.db_url, () => true);

test.each(releases)("users can read every column that they could in $name", ({ surface }) => {
  expect(surfaceBreaks({ facts: surface.database.facts }, today)).toEqual([]);
});

test("every SQL function that the newest release calls still takes its arguments", () => {
  expect(surfaceBreaks({ inputs: releases.at(-1).surface.database.inputs }, today)).toEqual([]);
});
