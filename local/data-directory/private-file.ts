import { readFile, rename, writeFile } from "node:fs/promises";
import type { z } from "zod";

/** Writes JSON that only its owner can read, and that no reader ever sees half-written. */
export async function writePrivateJson(path: string, value: unknown): Promise<void> {
  const draft = `${path}.tmp`;
  await writeFile(draft, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
  await rename(draft, path);
}

/** Undefined when there is no such file. */
export async function readPrivateJson<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(path, "utf8")));
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    // A parser's own message would quote the file, which holds secrets.
    const problem = code ? `cannot be read (${code})` : "is damaged. Restore it, or use a new KUSTOMIZER_DATA_DIR";
    throw new Error(`${path} ${problem}.`, { cause });
  }
}
