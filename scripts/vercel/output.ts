import { cp, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { currentPortalBuild } from "../../local/portal/portal-build.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { type PageEnvironment, withEnvironment } from "../../portal/hosting/environment.ts";
import { securityHeaders } from "../../portal/hosting/headers.ts";
import { FUNCTION_PATH, routingConfig } from "./routing.ts";

const FUNCTION_CONFIG = {
  runtime: "nodejs24.x",
  handler: "index.mjs",
  launcherType: "Nodejs",
  // Vercel's helpers would consume the request's body.
  shouldAddHelpers: false,
  // The callback may wait for Shopify once, and for finalize twice.
  maxDuration: 90,
};
/** Bundled CommonJS packages still `require` Node's own modules. */
const REQUIRE =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

/** Writes a deployment in the form of Vercel's Build Output API. */
export async function writeVercelOutput(outDir: string, environment: PageEnvironment): Promise<void> {
  const portal = await currentPortalBuild();
  await rm(outDir, { recursive: true, force: true });
  await cp(portal, join(outDir, "static"), { recursive: true });
  const page = join(outDir, "static", "index.html");
  await writeFile(page, withEnvironment(await readFile(page, "utf8"), environment));

  // Vercel's own builder renames .ts files and leaves the imports of them as they were.
  const functionDir = join(outDir, "functions", `${FUNCTION_PATH}.func`);
  await build({
    entryPoints: [join(PROJECT_ROOT, "portal", "api", "listener.ts")],
    outfile: join(functionDir, FUNCTION_CONFIG.handler),
    absWorkingDir: PROJECT_ROOT,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node24",
    banner: { js: REQUIRE },
  });
  await writeJson(join(functionDir, ".vc-config.json"), FUNCTION_CONFIG);
  await writeJson(join(outDir, "config.json"), routingConfig(securityHeaders(environment.supabaseUrl)));
}

function writeJson(path: string, value: object): Promise<void> {
  return writeFile(path, `${JSON.stringify(value, null, 2)}\n`);
}
