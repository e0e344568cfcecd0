/**
 * Reads from a migration's text the names that it takes, spelled as existing-names.sql spells them. A test holds both
 * against a migrated database, and so fails on a statement that these patterns miss.
 */
const CREATE = String.raw`\bcreate (?:or replace )?`;
const NAME = String.raw`(?:if not exists )?(\w+)`;
const SPELLINGS: readonly (readonly [pattern: string, name: string])[] = [
  [`${CREATE}schema ${NAME}`, "$1"],
  [String.raw`${CREATE}(?:unlogged |materialized )?(?:table|view|sequence|type|domain) ${NAME}\.(\w+)`, "$1.$2"],
  [String.raw`${CREATE}(?:function|procedure) (\w+\.\w+)`, "$1()"],
  [String.raw`${CREATE}(?:constraint )?trigger (\w+) [^;]*? on (\w+\.\w+)`, "$1 on $2"],
  [String.raw`${CREATE}(?:unique )?index ${NAME} on (\w+)\.`, "$2.$1"],
  // One that is dropped was named by Postgres, which would have picked another name if that one was in use.
  [String.raw`\balter table (\w+)\.\w+ (?:add|drop) constraint (\w+)`, "$1.$2"],
];

/** A table or view of the old app, which a migration takes over if it is there. */
export interface Adopted {
  name: string;
  kind: "table" | "view";
  /** With no type where the migration casts the column, and so takes any. */
  columns: { name: string; type: string | null }[];
}

export function namesTakenBy(sql: string): string[] {
  const text = plain(sql);
  return SPELLINGS.flatMap(([pattern, name]) =>
    [...text.matchAll(new RegExp(pattern, "g"))].map(([statement]) => statement.replace(new RegExp(pattern), name)),
  );
}

export function adoptedBy(sql: string): Adopted[] {
  const text = plain(sql);
  const tables = [...text.matchAll(/create table if not exists (\S+) \(([^;]+)\);/g)].map(
    ([, name = "", body = ""]): Adopted => ({
      name,
      kind: "table",
      columns: [...body.matchAll(/(?:^|,) ?(\w+) ([\w[\]]+)/g)].map(([, name = "", type = ""]) => ({
        name,
        type: text.includes(`.${name}::text`) ? null : type,
      })),
    }),
  );
  const views = [...text.matchAll(/if to_regclass\('(\S+)'\) is null then create view/g)].map(
    ([, name = ""]): Adopted => ({ name, kind: "view", columns: [] }),
  );
  return [...tables, ...views];
}

function plain(sql: string): string {
  return sql
    .replace(/^\s*--.*$|"/gm, "")
    .replace(/\s+/g, " ")
    .toLowerCase();
}
