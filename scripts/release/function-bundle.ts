import { mkdir, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { type DeclaredFunction, declaredFunctions } from "../../local/functions/declared-functions.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

/** The functions with their packages built in, so that they run whatever a later checkout has installed. */
export interface FunctionBundle {
  declared: Omit<DeclaredFunction, "entrypoint">[];
  files: Record<string, string>;
}

/** Deno gives these to code in node_modules alone. */
const NODE_GLOBALS = `
  import * as nodeBuffer from "node:buffer";
  import * as nodeTimers from "node:timers";
  globalThis.Buffer ??= nodeBuffer.Buffer;
  globalThis.setImmediate ??= nodeTimers.setImmediate;`;

export async function bundleFunctions(): Promise<FunctionBundle> {
  const functions = declaredFunctions();
  const { outputFiles } = await build({
    entryPoints: functions.map(({ name, entrypoint }) => ({ in: fileURLToPath(entrypoint), out: name })),
    absWorkingDir: PROJECT_ROOT,
    outdir: "unwritten",
    outExtension: { ".js": ".mjs" },
    write: false,
    bundle: true,
    splitting: true,
    minify: true,
    platform: "node",
    mainFields: ["module", "main"],
    format: "esm",
    banner: { js: NODE_GLOBALS },
  });
  return {
    declared: functions.map(({ name, verifyJwt }) => ({ name, verifyJwt })),
    files: Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text])),
  };
}

export async function unpackFunctions(
  { declared, files }: FunctionBundle,
  folder: string,
): Promise<DeclaredFunction[]> {
  await mkdir(folder);
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  return declared.map((each) => ({ ...each, entrypoint: pathToFileURL(join(folder, `${each.name}.mjs`)).href }));
}
