// Builds what a package cannot ship as TypeScript: the portal, and the client with its types.
import { rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { buildPortal } from "../local/portal/portal-build.ts";
import { runProgram } from "../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../local/project-paths.ts";

const client = join(PROJECT_ROOT, "client", "index.ts");
const dist = join(PROJECT_ROOT, "dist");
const portalDist = join(PROJECT_ROOT, "portal", "dist");
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

for (const folder of [dist, portalDist]) await rm(folder, { recursive: true, force: true });
await Promise.all([
  buildPortal(portalDist),
  build({ entryPoints: [client], outfile: join(dist, "client.js"), bundle: true, format: "esm", target: "es2022" }),
  runProgram("Writing the client's types", [
    process.execPath,
    tsc,
    client,
    ...["--declaration", "--emitDeclarationOnly", "--noCheck", "--strict", "--module", "nodenext"],
    ...["--rootDir", PROJECT_ROOT, "--outDir", join(dist, "types")],
  ]),
]);
