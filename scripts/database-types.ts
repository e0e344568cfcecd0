// Writes the types of the migrated schema. With --check, fails if the file differs from them.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { parseArgs } from "node:util";
import { runSupabaseCli } from "../local/database/supabase-cli.ts";
import { withThrowawayDatabase } from "../local/database/throwaway-database.ts";
import { PROJECT_ROOT, SUPABASE_DIR } from "../local/project-paths.ts";

const file = join(SUPABASE_DIR, "functions", "_shared", "database", "database.types.ts");
const name = relative(PROJECT_ROOT, file);
const { values } = parseArgs({ options: { check: { type: "boolean" } } });
const types = await withThrowawayDatabase((url) => runSupabaseCli(url, ["gen", "types", "--schema", "public"]));

if (!values.check) {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, types);
  console.log(`Wrote ${name}.`);
} else if (types === (await readFile(file, "utf8").catch(() => ""))) {
  console.log(`${name} is current.`);
} else {
  console.error(`${name} does not match the migrations. Run \`npm run db:types\`.`);
  process.exitCode = 1;
}
