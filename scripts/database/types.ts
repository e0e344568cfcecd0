// Writes the types of the migrated schema. With --check, fails if the file differs from them.
import { runSupabaseCli } from "../../local/database/supabase-cli.ts";
import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";
import { writeOrCheck } from "../generated-file.ts";

const types = await withThrowawayDatabase((url) => runSupabaseCli(url, ["gen", "types", "--schema", "public"]));
await writeOrCheck("supabase/functions/_shared/platform/database/database.types.ts", types, "db:types");
