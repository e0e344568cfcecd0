import { expect, test } from "vitest";
import { checkApiVersion } from "../../cli/doctor/api-version.ts";

test.each([
  ["2027-06-30", []],
  ["2027-07-01", [/may retire .* 2026-10 from 2027-10-01/]],
  ["2027-09-30", [/may retire/]],
  ["2027-10-01", [/promised only until 2027-10-01/]],
])("the version 2026-10, on %s", (today, messages) => {
  expect(checkApiVersion("2026-10", new Date(today))).toMatchObject(
    messages.map((message) => ({ level: "warning", message: expect.stringMatching(message) })),
  );
});
