import { hash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MIGRATIONS_DIR } from "../../local/project-paths.ts";

/** SHA-256 by file name, in the order that they are applied. */
export type MigrationHashes = Record<string, string>;

export function migrationHashes(): MigrationHashes {
  const names = globSync("*.sql", { cwd: MIGRATIONS_DIR }).sort();
  // Git may check files out with either line ending.
  const text = (name: string): string => readFileSync(join(MIGRATIONS_DIR, name), "utf8").replaceAll("\r\n", "\n");
  return Object.fromEntries(names.map((name) => [name, hash("sha256", text(name))]));
}

export function migrationBreaks(released: MigrationHashes, current: MigrationHashes): string[] {
  const last = Object.keys(released).at(-1) ?? "";
  const changed = Object.keys(released).filter((name) => current[name] !== released[name]);
  // An upgrade would apply such a one after the released ones, and a new project before them.
  const backdated = Object.keys(current).filter((name) => !released[name] && name < last);
  return [
    ...changed.map((name) => `${name} ${current[name] ? "has changed" : "is gone"}`),
    ...backdated.map((name) => `${name} is new, but sorts before the released ${last}`),
  ];
}
