import { cp, mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { DENO } from "../../local/functions/deno.ts";
import { runProgram } from "../../local/processes/run-program.ts";
import { IMPORT_MAP, PROJECT_ROOT, SUPABASE_DIR } from "../../local/project-paths.ts";

const MAX_BUNDLE_BYTES = 5_000_000;
const functions = declaredFunctions();
const { imports } = JSON.parse(await readFile(IMPORT_MAP, "utf8"));

test("each function loads under Deno 2.1.4 from a copy of its folder alone, with no settings and no network", async () => {
  const folder = await mkdtemp(join(tmpdir(), "kustomizer-test-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await cp(join(SUPABASE_DIR, "functions"), folder, { recursive: true });
  await symlink(join(PROJECT_ROOT, "node_modules"), join(folder, "node_modules"));
  // Deno finds an installed package only through package.json, so this one names those of the import map alone.
  const dependencies = Object.values(imports).map((target) => /^npm:(.+)@([^/]+)/.exec(target).slice(1));
  await writeFile(join(folder, "package.json"), JSON.stringify({ dependencies: Object.fromEntries(dependencies) }));
  await writeFile(
    join(folder, "load.js"),
    `const loaded = [];
     for (const name of Deno.args) {
       const { default: handler } = await import("./" + name + "/index.ts");
       if (Object.hasOwn(handler, "fetch")) loaded.push(name);
     }
     console.log(JSON.stringify({ version: Deno.version.deno, loaded }));`,
  );

  const names = functions.map(({ name }) => name);
  const flags = [
    "--node-modules-dir=manual",
    "--no-lock",
    "--import-map=import_map.json",
    "--allow-read",
    "--allow-env",
  ];
  const env = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(folder, "cache") };
  const printed = await runProgram("Deno", [DENO, "run", ...flags, "load.js", ...names], { cwd: folder, env });
  expect(JSON.parse(printed)).toEqual({ version: "2.1.4", loaded: names });
});

test("each function imports only what the import map names, and bundles to under 5 MB with nothing shaken out", async () => {
  const { metafile } = await build({
    entryPoints: functions.map(({ entrypoint }) => fileURLToPath(entrypoint)),
    absWorkingDir: PROJECT_ROOT,
    outdir: "unwritten",
    write: false,
    bundle: true,
    // Shared code is then written once, and the whole output bounds any one function's bundle.
    splitting: true,
    treeShaking: false,
    ignoreAnnotations: true,
    metafile: true,
    platform: "node",
    format: "esm",
  });
  const bare = Object.entries(metafile.inputs)
    .filter(([path]) => path.startsWith("supabase/functions/"))
    .flatMap(([, input]) => input.imports.map(({ original, path }) => original ?? path))
    .filter((specifier) => !/^(\.|node:|<)/.test(specifier));
  expect(bare).toContain("zod");
  expect(bare.filter((specifier) => !imports[specifier])).toEqual([]);

  const outputs = Object.values(metafile.outputs);
  expect(outputs.filter(({ entryPoint }) => entryPoint?.startsWith("supabase/")).length).toBeGreaterThanOrEqual(
    functions.length,
  );
  expect(outputs.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(MAX_BUNDLE_BYTES);
});
