import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 30_000;

/** Stands in a server's command line, to tell it from whatever else may have inherited its pid. */
export function clusterName(directory: string): string {
  return `kustomizer-${createHash("sha256").update(realpathSync(directory)).digest("hex").slice(0, 12)}`;
}

/** Clears away the server and the pid file that a killed stack left. The caller holds the data directory's lock. */
export async function stopLeftoverPostgres(directory: string): Promise<void> {
  const pidFile = join(directory, "postmaster.pid");
  const pid = Number.parseInt(await readFile(pidFile, "utf8").catch(() => ""), 10);
  const isRunning = (): boolean => pid > 0 && commandLine(pid).includes(clusterName(directory));
  if (isRunning()) {
    try {
      process.kill(pid, "SIGINT");
    } catch (error) {
      if (isRunning()) throw error;
    }
  }
  const deadline = Date.now() + PATIENCE_MS;
  while (isRunning()) {
    if (Date.now() > deadline) throw new Error(`An earlier Postgres (process ${pid}) on ${directory} does not stop.`);
    await sleep(50);
  }
  await rm(pidFile, { force: true });
}

function commandLine(pid: number): string {
  if (!existsSync("/proc/self")) return spawnSync("ps", ["-ww", "-o", "args=", "-p", `${pid}`]).stdout.toString();
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  } catch {
    return "";
  }
}
