import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { IMPORT_MAP } from "../project-paths.ts";

/** The program itself: the package's own launcher passes no signals on. */
export const DENO = join(dirname(createRequire(import.meta.url).resolve("deno/package.json")), "deno");

/** Makes Deno take the import map's packages from node_modules, so that it downloads nothing. */
export const DENO_RESOLUTION_FLAGS = ["--node-modules-dir=manual", "--no-lock", `--import-map=${IMPORT_MAP}`];
