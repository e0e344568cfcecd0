import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

/** Runs a program whose `progress` reminds at once. `finish` closes its stdin, and gives each line of stderr once. */
function runWithProgress(code: string, env = {}) {
  const source = `import { Progress } from "./scripts/progress.js"; const progress = new Progress(5); ${code}`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", source], { cwd: PROJECT_ROOT, env });
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (printed[name] += chunk));
  return {
    said: (line: RegExp) => expect.poll(() => printed.stderr).toMatch(line),
    async finish() {
      child.stdin.end();
      const [code] = await closed;
      const lines = printed.stderr.replace(/ \(\d+ s\)$/gm, "").split("\n");
      return { code, stdout: printed.stdout, stderr: [...new Set(lines)].filter(Boolean) };
    },
  };
}

test("a step is repeated on stderr even while it blocks the process, and the one before it is not", async () => {
  const run = runWithProgress(`
    import { readFileSync } from "node:fs";
    progress.step("Loading", console.log);
    progress.step("Starting Postgres", console.log);
    readFileSync(0);`);
  // An unbroken run of them, with none for the first step between.
  await run.said(/(^ {2}still starting Postgres \(\d+ s\)\n){20}/m);
  expect(await run.finish()).toMatchObject({ code: 0, stdout: "Loading...\nStarting Postgres...\n" });
});

test("the install and its scripts are named for as long as npm takes, on stderr alone", async () => {
  const root = mkdtempSync(join(tmpdir(), "kustomizer-test-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "node_modules/node/bin"), { recursive: true });
  // An npm that is silent until the test lets it finish.
  const npm = `#!/bin/sh
    until [ -e "$1.may-end" ] || [ ! -e npm ]; do sleep 0.05; done
    if [ "$1" = rebuild ]; then touch node_modules/node/bin/node; fi`;
  writeFileSync(join(root, "npm"), npm, { mode: 0o755 });
  const run = runWithProgress(
    `import { installMissing } from "./scripts/install-missing.js"; installMissing(${JSON.stringify(root)}, progress);`,
    { PATH: [root, process.env.PATH].join(delimiter) },
  );
  await run.said(/still installing/);
  writeFileSync(join(root, "install.may-end"), "");
  await run.said(/still running/);
  writeFileSync(join(root, "rebuild.may-end"), "");
  expect(await run.finish()).toEqual({
    code: 0,
    stdout: "",
    stderr: [
      "Installing dependencies...",
      "  still installing dependencies",
      "Running the dependencies' install scripts...",
      "  still running the dependencies' install scripts",
    ],
  });
});
