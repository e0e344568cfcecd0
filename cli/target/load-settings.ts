import { DOCUMENTED_SETTINGS } from "./documented-settings.ts";
import type { Target } from "./target.ts";

/**
 * Puts the target's settings where the functions' own code reads them, and takes away any other project's.
 * Returns the names of the variables that were overruled.
 */
export function loadSettings({ env }: Target): string[] {
  const overruled = [...DOCUMENTED_SETTINGS.keys()].filter(
    (name) => name in process.env && process.env[name] !== env[name],
  );
  for (const name of overruled) delete process.env[name];
  Object.assign(process.env, env);
  return overruled;
}
