import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

export interface DocumentedSetting {
  optional: boolean;
  onVercel: boolean;
}

const example = readFileSync(join(PROJECT_ROOT, ".env.example"), "utf8");

/** Every setting by name, as .env.example lists them. A test holds that file against what the code reads. */
export const DOCUMENTED_SETTINGS: ReadonlyMap<string, DocumentedSetting> = new Map(
  [...example.matchAll(/^(# \[Vercel\].*\r?\n)?(# )?([A-Z][A-Z_]+)=/gm)].map(([, vercel, commented, name = ""]) => [
    name,
    { optional: commented !== undefined, onVercel: vercel !== undefined },
  ]),
);
