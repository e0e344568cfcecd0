import { z } from "zod";
import type { Database } from "../../target/database.ts";
import { progress } from "../../terminal.ts";
import { type Person, peopleOf } from "./people.ts";
import type { OldTables } from "./read-tables.ts";
import type { RowProblem } from "./row-problem.ts";
import { shopRowsOf } from "./shop-rows.ts";

const BATCH_SIZE = 2000;

const licenseOutcome = z.enum(["imported", "unchanged", "overruled", "deleted"]);
const importedUser = z.object({ outcome: licenseOutcome.nullable() });

export interface Copy {
  /** How many people's licences: `overruled` by one that an operator set here, or of an account that was `deleted` here. */
  licenses: Record<z.infer<typeof licenseOutcome>, number>;
  rows: RowProblem[];
}

/** Writes the old app's rows, licences and names into our database, in the caller's transaction. */
export async function copyOldApp(old: OldTables, database: Database): Promise<Copy & { licensed: Set<string> }> {
  const { shops, users, tokens, problems } = shopRowsOf(old);
  const { people, problems: peopleProblems } = peopleOf(old);
  await database.execute(
    "set local statement_timeout = 0; select pg_advisory_xact_lock(hashtextextended('legacy copy', 0))",
  );
  progress(`Copying ${shops.length} shops, ${users.length} members and ${tokens.length} tokens...`);
  await database.execute(
    "select internal.replace_legacy_copy($1, $2, $3)",
    [shops, users, tokens].map((rows) => JSON.stringify(rows)),
  );
  return {
    licenses: await importPeople(people, database),
    rows: [...problems, ...peopleProblems],
    licensed: new Set(people.filter(({ license }) => license).map(({ email }) => email)),
  };
}

async function importPeople(people: Person[], database: Database): Promise<Copy["licenses"]> {
  const counts = { imported: 0, unchanged: 0, overruled: 0, deleted: 0 };
  for (let done = 0; done < people.length; done += BATCH_SIZE) {
    const batch = people.slice(done, done + BATCH_SIZE);
    const rows = await database.rows(
      importedUser,
      `select internal.import_legacy_user(email, name, license) as outcome
       from jsonb_to_recordset($1) as person (email text, name text, license jsonb)`,
      [JSON.stringify(batch)],
    );
    for (const { outcome } of rows) if (outcome) counts[outcome]++;
    progress(`Went through ${done + batch.length} of ${people.length} people...`);
  }
  return counts;
}
