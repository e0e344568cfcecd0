// Builds what kustomizer-portal cannot ship as TypeScript: the portal, and the client with its types.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { buildPortal } from "../../local/portal/portal-build.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { buildClient } from "./build-client.ts";

const portalDist = join(PROJECT_ROOT, "portal", "dist");

await rm(portalDist, { recursive: true, force: true });
await Promise.all([buildPortal(portalDist), buildClient(join(PROJECT_ROOT, "dist"))]);
