import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { stringify } from "smol-toml";
import { IMPORT_MAP, PROJECT_ROOT } from "../project-paths.ts";
import { sourceDigest } from "../source-digest.ts";
import { type DeclaredFunction, declaredFunctions } from "./declared-functions.ts";

/** Outside node_modules, where Deno would give the code Node's globals. A hosted function has none. */
const LOCAL_PROJECT = join(PROJECT_ROOT, ".bundles");
const SOURCES = ["package*.json", "local/functions/bundles.ts", "supabase/config.toml", "supabase/functions/**/*.*"];

/** The functions as `deploy` uploads them. They are bundled again only when a source has changed. */
export async function currentBundles(): Promise<DeclaredFunction[]> {
  const stamp = join(LOCAL_PROJECT, "sources");
  const digest = await sourceDigest(SOURCES);
  if ((await readFile(stamp, "utf8").catch(() => "")) !== digest) {
    await replaceFile(stamp, "");
    await writeBundles(LOCAL_PROJECT);
    await replaceFile(stamp, digest);
  }
  return declaredFunctions(join(LOCAL_PROJECT, "supabase"));
}

/** Makes `folder` a Supabase project in which each function is one file. */
export async function writeBundles(folder: string): Promise<void> {
  const functions = declaredFunctions();
  const { imports } = JSON.parse(await readFile(IMPORT_MAP, "utf8"));
  // Names are not minified, so a stack trace is readable even where the source map is not applied.
  const { outputFiles } = await build({
    entryPoints: functions.map(({ name, entrypoint }) => ({ in: fileURLToPath(entrypoint), out: name })),
    absWorkingDir: PROJECT_ROOT,
    // So that the source map names files from the project's root, wherever the bundles go. Deno takes only URLs there.
    outdir: PROJECT_ROOT,
    sourceRoot: "file:///",
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    target: "es2023",
    sourcemap: "inline",
    sourcesContent: false,
    // It needs Node's globals, which Deno gives only to an npm package.
    alias: { nodemailer: imports.nodemailer },
    external: ["npm:*"],
  });
  for (const { path, contents } of outputFiles) {
    await replaceFile(join(folder, "supabase", "functions", basename(path, ".js"), "index.js"), contents);
  }

  const declarations = functions.map(({ name, verifyJwt }) => [
    name,
    { verify_jwt: verifyJwt, entrypoint: `./functions/${name}/index.js` },
  ]);
  const config = { project_id: "kustomizer-portal", functions: Object.fromEntries(declarations) };
  await replaceFile(join(folder, "supabase", "config.toml"), stringify(config));
}

/** Another stack may be loading it. */
async function replaceFile(path: string, contents: string | Uint8Array): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(draft, contents);
  await rename(draft, path);
}
