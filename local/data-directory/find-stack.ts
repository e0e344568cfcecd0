import { join } from "node:path";
import { z } from "zod";
import { dataDirFrom } from "../settings/stack-options.ts";
import { isDataDirLocked } from "./data-lock.ts";
import { readPrivateJson } from "./private-file.ts";

const stackInfo = z.object({
  url: z.string(),
  db_url: z.string(),
  publishable_key: z.string(),
  secret_key: z.string(),
  env: z.record(z.string(), z.string()),
});

/** The contents of stack.json. */
export type StackInfo = z.infer<typeof stackInfo>;

export function stackFile(dataDir: string): string {
  return join(dataDir, "stack.json");
}

/** The stack that is ready on a data directory, if any. A file left behind by a killed stack does not count. */
export async function runningStack(dataDir: string = dataDirFrom(process.env)): Promise<StackInfo | undefined> {
  const info = await readPrivateJson(stackFile(dataDir), stackInfo);
  return info && isDataDirLocked(dataDir) ? info : undefined;
}

export async function findStack(dataDir: string = dataDirFrom(process.env)): Promise<StackInfo> {
  const info = await runningStack(dataDir);
  if (info) return info;
  throw new Error(
    `No local stack is running on ${dataDir}. Run \`npm start\` and wait until it is ready, ` +
      "or set KUSTOMIZER_DATA_DIR to the directory of one that runs.",
  );
}
