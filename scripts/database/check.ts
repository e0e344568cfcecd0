// Fails if supabase/schemas and supabase/migrations build different databases.
import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";
import { schemaDrift } from "./schema-drift.ts";

const { statements, notes } = await withThrowawayDatabase(schemaDrift);
if (statements.length + notes.length === 0) {
  console.log("schemas/ and migrations/ build the same database.");
} else {
  console.error([...statements, ...notes].join("\n"));
  console.error("\nschemas/ and migrations/ differ, as above. `npm run db:diff <name>` drafts the missing migration.");
  process.exitCode = 1;
}
