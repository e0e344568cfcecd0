import type { OldRow, TableName } from "./read-tables.ts";

/** What tells a row from its neighbours. None is a secret. */
const NAMING_COLUMNS: Record<TableName, string[]> = {
  shops: ["id", "shopify_domain"],
  shop_users: ["shop_id", "email"],
  shop_credentials: ["shop_id", "shopify_domain"],
  users: ["email", "license_id"],
  licenses: ["license_id"],
};
const MAX_SHOWN_LENGTH = 100;

/** A row of the old app's that was left out, or taken only in part. */
export interface RowProblem {
  table: TableName;
  row: string;
  message: string;
}

export function rowProblem(table: TableName, row: OldRow, message: string): RowProblem {
  return { table, row: NAMING_COLUMNS[table].map((column) => `${column}=${quoted(row[column])}`).join(" "), message };
}

export function quoted(value: string | null | undefined): string {
  return JSON.stringify(value?.slice(0, MAX_SHOWN_LENGTH) ?? null);
}
