import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installMissing } from "../../scripts/install-missing.js";

test("installs on a fresh clone and when the lockfile moves on, and otherwise does nothing", () => {
  const root = mkdtempSync(join(tmpdir(), "kustomizer-test-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (path: string, text: string) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  // Packages in local folders, so that no registry is asked.
  const lock = (names: string[]) => {
    for (const name of names) write(`${name}/package.json`, JSON.stringify({ name, version: "1.0.0" }));
    const dependencies = Object.fromEntries(names.map((name) => [name, `file:${name}`]));
    write("package.json", JSON.stringify({ dependencies }));
    execFileSync("npm", ["install", "--package-lock-only"], { cwd: root });
    return readFileSync(join(root, "package-lock.json"), "utf8");
  };
  const lastInstall = () => statSync(join(root, "node_modules", ".package-lock.json")).mtimeMs;
  write(".npmrc", "offline=true\naudit=false\nfund=false\nupdate-notifier=false\n");
  write("node/bin/node", "");

  lock(["node"]);
  expect(existsSync(installMissing(root))).toBe(true);
  const installedAt = lastInstall();
  installMissing(root);
  expect(lastInstall()).toBe(installedAt);

  write("node_modules/.cache/kept", "");
  const lockfile = lock(["node", "added"]);
  installMissing(root);
  expect(existsSync(join(root, "node_modules", "added"))).toBe(true);
  expect(existsSync(join(root, "node_modules", ".cache", "kept"))).toBe(true);
  expect(readFileSync(join(root, "package-lock.json"), "utf8")).toBe(lockfile);
});
