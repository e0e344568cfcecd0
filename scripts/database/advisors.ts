// Runs Supabase's security and performance advisors on the migrated schema. Any warning fails.
import { runSupabaseCli } from "../../local/database/supabase-cli.ts";
import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";

const findings = await withThrowawayDatabase((url) => runSupabaseCli(url, ["db", "advisors", "--fail-on", "warn"]));
console.log(findings.trim() || "The advisors have no warnings.");
