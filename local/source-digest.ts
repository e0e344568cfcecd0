import { createHash } from "node:crypto";
import { glob, readFile } from "node:fs/promises";
import { join } from "node:path";
import { PROJECT_ROOT } from "./project-paths.ts";

/** Names a build by the project's files that match `patterns`. */
export async function sourceDigest(patterns: string[]): Promise<string> {
  const paths: string[] = [];
  for await (const path of glob(patterns, { cwd: PROJECT_ROOT })) paths.push(path);
  const contents = await Promise.all(paths.sort().map((path) => readFile(join(PROJECT_ROOT, path), "base64")));
  return createHash("sha256")
    .update(JSON.stringify([paths, contents]))
    .digest("hex")
    .slice(0, 16);
}
