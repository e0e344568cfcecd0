import { existsSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

// SQLite is Node's only door to the operating system's file locks. Unlike a pid file, such a lock cannot
// outlive its holder, however that dies.
const LOCK_FILE = "stack.lock";
const SQLITE_BUSY = 5;
/** Long enough to wait out someone who is only asking `isDataDirLocked`. */
const PATIENCE_MS = 250;

/** Returns the function that unlocks, or undefined when another stack holds the directory. */
export function lockDataDir(dataDir: string): (() => void) | undefined {
  const lock = new DatabaseSync(join(dataDir, LOCK_FILE), { timeout: PATIENCE_MS });
  try {
    lock.exec("pragma journal_mode = memory; begin exclusive");
    return () => lock.close();
  } catch (error) {
    lock.close();
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return undefined;
    throw error;
  }
}

export function isDataDirLocked(dataDir: string): boolean {
  if (!existsSync(join(dataDir, LOCK_FILE))) return false;
  const unlock = lockDataDir(dataDir);
  unlock?.();
  return !unlock;
}
