import { z } from "zod";
import { messageOf } from "../../errors.ts";
import type { Database } from "../../target/database.ts";
import { progress } from "../../terminal.ts";

const BATCH_SIZE = 10_000;

/** The columns that a table is no use without. Any other may be missing. */
const REQUIRED_COLUMNS = {
  shops: ["id"],
  shop_users: ["shop_id", "email"],
  shop_credentials: ["access_token_ciphertext", "access_token_iv"],
  users: ["email", "license_id"],
  licenses: ["license_id", "tier", "expires_at"],
};

export type TableName = keyof typeof REQUIRED_COLUMNS;
/** Every value as text, whatever its column's type, so that no id is rounded. */
export type OldRow = Record<string, string | null | undefined>;
export type OldTables = Record<TableName, OldRow[]>;

const fetched = z.object({ row: z.record(z.string(), z.string().nullable()) });

/** Reads the old app's five tables as they are at one moment. Postgres itself refuses any write. */
export async function readOldTables(source: Database): Promise<OldTables> {
  // With row security on, a role that may see only some rows would get those, and no error.
  await source.execute(`
    begin isolation level repeatable read, read only;
    set local row_security = off; set local timezone = 'UTC'; set local bytea_output = 'hex'`);
  await requireColumns(source);
  const tables: OldTables = { shops: [], shop_users: [], shop_credentials: [], users: [], licenses: [] };
  for (const name of Object.keys(tables) as TableName[]) {
    tables[name] = await readTable(source, name).catch((cause) => {
      throw new Error(
        `Cannot read all of ${name} in the old app's database: ${messageOf(cause)}. Connect as its postgres role.`,
      );
    });
  }
  await source.execute("commit");
  return tables;
}

async function requireColumns(source: Database): Promise<void> {
  const faults: string[] = [];
  for (const [table, required] of Object.entries(REQUIRED_COLUMNS)) {
    const columns = await source.value(
      z.array(z.string()),
      "select to_jsonb(array(select attname from pg_attribute where attrelid = to_regclass($1) and attnum > 0))",
      [`public.${table}`],
    );
    const missing = required.filter((column) => !columns.includes(column));
    if (missing.length === 0) continue;
    faults.push(columns.length === 0 ? `there is no table ${table}` : `${table} has no ${missing.join(" or ")}`);
  }
  if (faults.length > 0)
    throw new Error(`--from is not the old app's database: ${faults.join("; ")}. Nothing was changed.`);
}

async function readTable(source: Database, name: TableName): Promise<OldRow[]> {
  const rows: OldRow[] = [];
  await source.execute(`
    declare old_${name} no scroll cursor for
    select (select jsonb_object_agg(key, value) from jsonb_each_text(to_jsonb(old.*))) as row from public.${name} as old`);
  for (;;) {
    const batch = await source.rows(fetched, `fetch ${BATCH_SIZE} from old_${name}`);
    for (const { row } of batch) rows.push(row);
    progress(`Read ${rows.length} rows of ${name}...`);
    if (batch.length < BATCH_SIZE) return rows;
  }
}
