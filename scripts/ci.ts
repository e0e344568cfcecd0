// Runs every check, even after one has failed, and ends with the count of tests.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempDisposableSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installMissingChromium } from "./chromium.ts";

interface TestReport {
  numPassedTests: number;
  numFailedTests: number;
  testResults: { status: string; assertionResults: { status: string }[] }[];
}

using folder = mkdtempDisposableSync(join(tmpdir(), "kustomizer-ci-"));
const reportFile = join(folder.path, "tests.json");
const checks: Record<string, string[]> = {
  lint: [],
  typecheck: [],
  "typecheck:functions": [],
  "db:check": [],
  "db:advisors": [],
  "db:types:check": [],
  "openapi:check": [],
  test: ["--reporter=default", "--reporter=json", `--outputFile.json=${reportFile}`],
};

installMissingChromium();
const failedChecks = Object.entries(checks)
  .filter(([script, args]) => spawnSync("npm", ["run", script, "--", ...args], { stdio: "inherit" }).status !== 0)
  .map(([script]) => script);

console.log(failedChecks.length > 0 ? `\nFailed checks: ${failedChecks.join(", ")}` : "\nEvery check passed.");
console.log(existsSync(reportFile) ? tally(JSON.parse(readFileSync(reportFile, "utf8"))) : "The tests did not run.");
process.exitCode = failedChecks.length > 0 ? 1 : 0;

function tally({ numPassedTests, numFailedTests, testResults }: TestReport): string {
  // A file that fails to load or to set up has no failed test to its name, and counts as one.
  const brokenFiles = testResults.filter(
    (file) => file.status === "failed" && !file.assertionResults.some((test) => test.status === "failed"),
  );
  return `${numPassedTests} passed, ${numFailedTests + brokenFiles.length} failed`;
}
