import { spawn } from "node:child_process";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { installMissing } from "./install-missing.js";
import { isInstalledPackage, runnableCopy } from "./installed-package.js";
import { whenNpmExits } from "./npm-parent.js";

const source = fileURLToPath(new URL("..", import.meta.url));

/**
 * Installs what is missing, then hands this process over to a script under the packaged Node 24.
 * @param {string} script relative to the project's root
 * @param {string[]} args
 * @returns {void}
 */
export function launch(script, args) {
  const { root, node } = getReady();
  const argv = [join(root, script), ...args];
  const env = { ...process.env, PATH: [join(root, "node_modules", ".bin"), process.env.PATH].join(delimiter) };
  process.execve?.(node, [node, ...argv], env);

  // Node 20 cannot replace itself, so it stays as a relay for signals and the exit code.
  const child = spawn(node, argv, { env, stdio: "inherit" });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
    process.on(signal, () => child.kill(signal));
  }
  whenNpmExits(() => child.kill("SIGTERM"));
  child.on("exit", (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

/** @returns {{ root: string, node: string }} */
function getReady() {
  try {
    return isInstalledPackage(source) ? runnableCopy(source) : { root: source, node: installMissing(source) };
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
}
