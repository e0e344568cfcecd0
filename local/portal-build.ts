import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { glob, mkdir, mkdtemp, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { PROJECT_ROOT } from "./project-paths.ts";
import { runProgram } from "./run-program.ts";

const PORTAL_DIR = join(PROJECT_ROOT, "portal");
const CACHE_DIR = join(PROJECT_ROOT, "node_modules", ".cache", "kustomizer-portal");
const KEEP_OLD_BUILDS_MS = 3600_000;
const SOURCES = [
  "package-lock.json",
  "portal/{index.html,vite.config.ts}",
  "{client,portal/{hosting,public,src},supabase/functions/_shared}/**/*.*",
];

/** The directory of a build of today's sources. A package that has no sources brings its build in portal/dist. */
export async function currentPortalBuild(): Promise<string> {
  if (!existsSync(join(PORTAL_DIR, "src"))) return join(PORTAL_DIR, "dist");
  const directory = join(CACHE_DIR, await hashSources());
  if (existsSync(directory)) return directory;

  await mkdir(CACHE_DIR, { recursive: true });
  await removeOldBuilds();
  const draft = await mkdtemp(join(CACHE_DIR, "draft-"));
  try {
    await buildPortal(draft);
    // Stacks that build at once never see half a build: the first rename wins, and the others use its result.
    await rename(draft, directory);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    if (!existsSync(directory)) throw error;
  }
  return directory;
}

export async function buildPortal(outDir: string): Promise<void> {
  const vite = join(PROJECT_ROOT, "node_modules", "vite", "bin", "vite.js");
  await runProgram(
    "Building the portal",
    [process.execPath, vite, "build", "--outDir", outDir, "--emptyOutDir", "--configLoader=native", "--logLevel=warn"],
    { cwd: PORTAL_DIR, env: { ...process.env, NODE_ENV: "production", NO_COLOR: "1" } },
  );
}

async function hashSources(): Promise<string> {
  const paths: string[] = [];
  for await (const path of glob(SOURCES, { cwd: PROJECT_ROOT })) paths.push(path);
  const contents = await Promise.all(paths.sort().map((path) => readFile(join(PROJECT_ROOT, path), "base64")));
  return createHash("sha256")
    .update(JSON.stringify([paths, contents]))
    .digest("hex")
    .slice(0, 16);
}

async function removeOldBuilds(): Promise<void> {
  for (const name of await readdir(CACHE_DIR)) {
    const path = join(CACHE_DIR, name);
    const found = await stat(path).catch(() => undefined);
    if (found && Date.now() - found.mtimeMs > KEEP_OLD_BUILDS_MS) await rm(path, { recursive: true, force: true });
  }
}
