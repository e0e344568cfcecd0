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

const PEOPLE = "20261221120000_people.sql";
const UNBOUND = "user_id is null and email in (select email from auth.users)";
const SECOND_ROW = "(select id from public.users where email = 'second@twice.example' and auth_user_id is null)";

/** What migrations do to released rows on purpose. Say why above each entry, and excuse as little as you can. */
export const DELIBERATE_CHANGES: DeliberateChange[] = [
  // A lease lasts ten seconds. Whether a first key is owed now has a table of its own.
  {
    migration: "20261221112331_content_operations.sql",
    table: "internal.install_leases",
    columns: ["is_first_install"],
  },

  // Addresses have become references to people.
  {
    migration: PEOPLE,
    table: "internal.invitations",
    nowIn: `select *, internal.email_of(person_id) as email,
      (select auth_user_id from public.users where id = sender_id) as inviter_id from internal.invitations`,
  },
  {
    migration: PEOPLE,
    table: "internal.store_api_keys",
    nowIn: "select *, internal.email_of(maker_id) as created_by from internal.store_api_keys",
  },
  // It mattered only while a handshake was open.
  { migration: PEOPLE, table: "internal.partner_connections", columns: ["begun_by"] },
  // A member who has an account is bound to it, and shown with its present address.
  { migration: PEOPLE, table: "public.store_users", where: UNBOUND, columns: ["user_id"] },
  { migration: PEOPLE, table: "public.organization_users", where: UNBOUND, columns: ["user_id"] },
  {
    migration: PEOPLE,
    table: "public.store_users",
    where: "email in ('before@brand.example', 'first@twice.example')",
    columns: ["email"],
  },
  // A deleted account's role does not go to the next holder of its address.
  { migration: PEOPLE, table: "public.store_users", where: "email = 'deleted@brand.example'" },
  // An owner who had two rows has one.
  { migration: PEOPLE, table: "public.users", where: `id = ${SECOND_ROW}` },
  { migration: PEOPLE, table: "public.licenses", where: `user_id = ${SECOND_ROW}` },
  { migration: PEOPLE, table: "public.stores", where: `owner_id = ${SECOND_ROW}`, columns: ["owner_id"] },
];
