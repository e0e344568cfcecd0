import { describe, expect, test } from "vitest";
import { migrationBreaks, migrationHashes } from "../../scripts/release/migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { codeSurface } from "../../scripts/release/surface/code.ts";
import { surfaceBreaks } from "../../scripts/release/surface/compare.ts";

const today = await codeSurface();

describe.each(recordedReleases())("since $name", ({ migrations, surface }) => {
  test("migrations have only been added, at the end", () => {
    expect(migrationBreaks(migrations, migrationHashes())).toEqual([]);
  });

  test("nothing that programs rely on is gone, and nothing more is required of them", () => {
    expect(surfaceBreaks(surface.code, today)).toEqual([]);
  });
});
