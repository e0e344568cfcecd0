import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gunzipSync } from "node:zlib";
import { buildClientSchema, type GraphQLSchema } from "graphql";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

const PACKAGE = "@shopify/dev-mcp@1.16.0";
const SCHEMA_FILE = "admin_2026-10.json.gz";
const CACHE = join(PROJECT_ROOT, "node_modules", ".cache", "shopify-schema");

const run = promisify(execFile);

/** Shopify's real Admin schema, fetched once and then cached. */
export async function loadShopifySchema(): Promise<GraphQLSchema> {
  const cached = join(CACHE, SCHEMA_FILE);
  if (!existsSync(cached)) await download(cached);
  return buildClientSchema(JSON.parse(gunzipSync(await readFile(cached)).toString()).data);
}

/** Packs the package, since installing it would bring 370 MB of dependencies. */
async function download(destination: string): Promise<void> {
  await mkdir(CACHE, { recursive: true });
  const cwd = await mkdtemp(join(CACHE, "download-"));
  const member = `package/dist/data/${SCHEMA_FILE}`;
  try {
    const { stdout } = await run("npm", ["pack", PACKAGE, "--loglevel=error", "--pack-destination", cwd], { cwd });
    await run("tar", ["-xzf", stdout.trim(), member], { cwd });
    await rename(join(cwd, member), destination);
  } catch (cause) {
    throw new Error(`Could not get Shopify's schema from ${PACKAGE}. It needs the npm registry and tar.`, { cause });
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
