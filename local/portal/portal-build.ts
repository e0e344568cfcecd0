import { existsSync } from "node:fs";
import { cp, mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { lockDataDir } from "../data-directory/data-lock.ts";
import { runProgram } from "../processes/run-program.ts";
import { PROJECT_ROOT } from "../project-paths.ts";
import { sourceDigest } from "../source-digest.ts";

const PORTAL_DIR = join(PROJECT_ROOT, "portal");
const CACHE_DIR = join(PROJECT_ROOT, "node_modules", ".cache", "kustomizer-portal");
const KEEP_OLD_BUILDS_MS = 3600_000;
const MAX_WAIT_MS = 120_000;
const POLL_MS = 500;
const SOURCES = [
  "package-lock.json",
  "portal/{index.html,vite.config.ts}",
  "client/*.ts",
  "{portal/{hosting,public,src},supabase/functions/_shared}/**/*.*",
];

interface BuildOptions {
  /** Called only if there is no such build yet. */
  onBuild?: () => void;
  signal?: AbortSignal;
}

/** The directory of a build of today's sources. A package that has no sources brings its build in portal/dist. */
export async function currentPortalBuild({ onBuild, signal }: BuildOptions = {}): Promise<string> {
  if (!existsSync(join(PORTAL_DIR, "src"))) return join(PORTAL_DIR, "dist");
  const directory = join(CACHE_DIR, await sourceDigest(SOURCES));
  if (existsSync(directory)) return directory;
  onBuild?.();
  await buildOnce(directory, signal);
  return directory;
}

export async function buildPortal(outDir: string): Promise<void> {
  await cp(await currentPortalBuild(), outDir, { recursive: true });
}

async function buildOnce(directory: string, signal?: AbortSignal): Promise<void> {
  using _turn = await takeTurn(signal);
  if (existsSync(directory)) return;
  await removeOldBuilds();
  // Built aside and then renamed, so that a build which is interrupted is never served.
  const draft = join(CACHE_DIR, "draft");
  const vite = join(PROJECT_ROOT, "node_modules", "vite", "bin", "vite.js");
  await runProgram(
    "Building the portal",
    [process.execPath, vite, "build", "--outDir", draft, "--emptyOutDir", "--configLoader=native", "--logLevel=warn"],
    { cwd: PORTAL_DIR, env: { ...process.env, NODE_ENV: "production", NO_COLOR: "1" }, signal },
  );
  await rename(draft, directory);
}

/** Vite refuses to build a project twice at once, and the later stack usually finds its build made. */
async function takeTurn(signal?: AbortSignal): Promise<Disposable> {
  await mkdir(CACHE_DIR, { recursive: true });
  for (const deadline = Date.now() + MAX_WAIT_MS; Date.now() < deadline; await setTimeout(POLL_MS)) {
    signal?.throwIfAborted();
    const unlock = lockDataDir(CACHE_DIR);
    if (unlock) return { [Symbol.dispose]: unlock };
  }
  throw new Error("Another stack has been building the portal for two minutes. Stop it, and try again.");
}

async function removeOldBuilds(): Promise<void> {
  for (const name of await readdir(CACHE_DIR)) {
    const path = join(CACHE_DIR, name);
    const found = await stat(path);
    if (found.isDirectory() && Date.now() - found.mtimeMs > KEEP_OLD_BUILDS_MS) await rm(path, { recursive: true });
  }
}
