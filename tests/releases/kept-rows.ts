import type pg from "pg";
import { type Row, readRows, type Table } from "../../scripts/release/fixture/rows.ts";
import type { DELIBERATE_CHANGES } from "./deliberate-changes.ts";

type Changes = typeof DELIBERATE_CHANGES;

/** Before the upgrade: what must be found of a table afterwards, and where. */
export async function rowsToKeep(database: pg.Client, table: Table, allChanges: Changes) {
  const changes = allChanges.filter((change) => change.table === table.name);
  const gone = changes.flatMap(({ where, columns = [] }) => (where ? [] : columns));
  const columns = table.columns.filter(({ name }) => !gone.includes(name));
  const place = { name: "ctid", type: "tid", isGenerated: true };

  const rows = new Map<string, Row>();
  for (const { ctid, ...row } of await readRows(database, [place, ...columns], table.name)) rows.set(ctid, row);
  for (const change of changes.filter(({ where }) => where)) {
    for (const { ctid } of await readRows(database, [place], `${table.name} where ${change.where}`)) {
      if (!change.columns) rows.delete(ctid);
      for (const column of change.columns ?? []) delete rows.get(ctid)?.[column];
    }
  }
  const nowIn = changes.findLast((change) => change.nowIn)?.nowIn;
  return { name: table.name, from: nowIn ? `(${nowIn}) as moved` : table.name, columns, rows: [...rows.values()] };
}

/** After it: a line for each row that is lost or altered. Rows and columns that were added do not count. */
export async function lostRows(
  database: pg.Client,
  { name, from, columns, rows }: Awaited<ReturnType<typeof rowsToKeep>>,
) {
  if (rows.length === 0) return [];
  let found: Row[];
  try {
    found = await readRows(database, columns, from);
  } catch (error) {
    return [`${name}: ${error.message}`];
  }
  const differences = (row: Row, other: Row) => Object.keys(row).filter((column) => row[column] !== other[column]);
  // Legacy tables have no keys, so rows are paired by value. The least excused choose first.
  const lost = rows
    .toSorted((a, b) => Object.keys(b).length - Object.keys(a).length)
    .filter((row) => {
      const at = found.findIndex((other) => differences(row, other).length === 0);
      if (at >= 0) found.splice(at, 1);
      return at < 0;
    });
  return lost.map((row) => {
    const [nearest] = found.map((other) => differences(row, other)).sort((a, b) => a.length - b.length);
    return `${name}: ${nearest ? `${nearest.join(", ")} changed in` : "lost"} ${JSON.stringify(row)}`;
  });
}
