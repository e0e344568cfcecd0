import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "smol-toml";
import { z } from "zod";
import { SUPABASE_DIR } from "../project-paths.ts";

export interface DeclaredFunction {
  name: string;
  /** A file URL. */
  entrypoint: string;
  verifyJwt: boolean;
}

const declaration = z.object({
  enabled: z.boolean().default(true),
  verify_jwt: z.boolean().default(true),
  entrypoint: z.string().optional(),
});
const config = z.object({ functions: z.record(z.string(), declaration).default({}) });

/** The functions in config.toml, with Supabase's defaults. */
export function declaredFunctions(supabaseDir: string = SUPABASE_DIR): DeclaredFunction[] {
  const { functions } = config.parse(parse(readFileSync(join(supabaseDir, "config.toml"), "utf8")));
  return Object.entries(functions)
    .filter(([, { enabled }]) => enabled)
    .map(([name, { entrypoint, verify_jwt }]) => ({
      name,
      entrypoint: pathToFileURL(resolve(supabaseDir, entrypoint ?? `functions/${name}/index.ts`)).href,
      verifyJwt: verify_jwt,
    }));
}
