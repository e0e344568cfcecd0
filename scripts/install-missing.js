// Runs before anything is installed, under the system's Node: plain JavaScript and built-in modules only.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Progress } from "./progress.js";

/** @typedef {Record<string, { version?: string, optional?: boolean }>} LockedPackages */

/**
 * Brings node_modules up to the lockfile if it has fallen behind, and returns the path of the packaged Node.
 * @param {string} root
 * @param {Progress} progress
 * @returns {string}
 */
export function installMissing(root, progress = new Progress()) {
  if (!matchesLockfile(root)) {
    progress.step("Installing dependencies");
    // Unlike `npm ci`, this keeps what is already there; --no-save leaves the lockfile alone. The warnings
    // are about the system's Node, which runs none of these packages.
    npm(root, progress, ["install", "--no-save", "--include=dev", "--include=optional", "--loglevel=error"]);
  }
  const node = join(root, "node_modules", "node", "bin", "node");
  // Install scripts put Node, Deno and Postgres in place, and an earlier install may have skipped them.
  if (!existsSync(node)) {
    progress.step("Running the dependencies' install scripts");
    npm(root, progress, ["rebuild"]);
  }
  if (!existsSync(node)) {
    throw new Error("Node 24 is missing because install scripts are off. Run `npm rebuild --ignore-scripts=false`.");
  }
  return node;
}

/**
 * @param {string} root
 * @returns {boolean}
 */
function matchesLockfile(root) {
  const record = join(root, "node_modules", ".package-lock.json");
  if (!existsSync(record)) return false;
  const installed = readPackages(record);
  return Object.entries(readPackages(join(root, "package-lock.json"))).every(([path, wanted]) => {
    const isForAnotherPlatform = wanted.optional && !installed[path];
    if (path === "" || isForAnotherPlatform) return true;
    return installed[path]?.version === wanted.version && existsSync(join(root, path));
  });
}

/**
 * @param {string} lockfile
 * @returns {LockedPackages}
 */
function readPackages(lockfile) {
  return JSON.parse(readFileSync(lockfile, "utf8")).packages;
}

/**
 * @param {string} root
 * @param {Progress} progress whose step ends with the command
 * @param {string[]} args
 * @returns {void}
 */
function npm(root, progress, args) {
  // npm's output goes to stderr, so that a command's own output can still be piped. Its spinner would break our lines.
  const { status, error } = spawnSync("npm", [...args, "--no-progress"], { cwd: root, stdio: ["ignore", 2, 2] });
  progress.end();
  if (status !== 0) throw new Error(`\`npm ${args[0]}\` failed: ${error?.message ?? "see its output above"}.`);
}
