interface DeliberateChange {
  /** The migration's file name. The entry applies to releases that lack it. */
  migration: string;
  /** A released table, with its schema. */
  table: string;
  /** A query on today's schema that gives the table's released columns, if they have moved. */
  nowIn?: string;
  /** A condition on the released rows, for those that are merged or deleted, or whose `columns` change. */
  where?: string;
  /** Columns whose values change in the rows of `where`. With no `where`, they may be gone altogether. */
  columns?: string[];
}

/**
 * What migrations do to released rows on purpose. Say why above each entry, and excuse as little as you can:
 *
 *   // A member's address is now their account's.
 *   { migration: "20270105000000_people.sql", table: "public.store_users",
 *     where: "email = 'before@brand.example'", columns: ["email"] },
 */
export const DELIBERATE_CHANGES: DeliberateChange[] = [];
