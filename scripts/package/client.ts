// Builds kustomizer-client. npm runs this before it packs or publishes client/.
import { join } from "node:path";
import { buildClient, CLIENT_DIR } from "./build-client.ts";

await buildClient(join(CLIENT_DIR, "dist"));
