import { createClient } from "@supabase/supabase-js";
import { beforeAll, describe, expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { pool, sql, stack } from "../support/stack.ts";
import { addMember, connectedStore } from "../support/stores.ts";
import { functions, READABLE, relations } from "./privileges.ts";

const DENIED = "42501";
const NOT_UPDATABLE = "55000";

const people = {};
let storeId: string;
beforeAll(async () => {
  const { owner, domain } = await connectedStore();
  await connectedStore();
  [{ id: storeId }] = await sql`select id from stores where domain = ${domain}`;
  Object.assign(people, {
    owner,
    admin: await addMember(domain, "admin"),
    reader: await addMember(domain, "reader"),
    pending: await addMember(domain, "admin", "pending"),
    removed: await addMember(domain, "admin", "removed"),
    unconfirmed: await addMember(domain, "admin"),
    stranger: await createUser(),
  });
  await sql`update auth.users set email_confirmed_at = null where id = ${people.unconfirmed.id}`;
});

/** The SQLSTATE with which a statement fails for that person, if it does. */
async function attempt(who: string, statement: string) {
  const client = await pool.connect();
  try {
    await client.query(`begin; set local role ${who === "anon" ? "anon" : "authenticated"}`);
    await client.query("select set_config('request.jwt.claims', $1, true)", [JSON.stringify({ sub: people[who]?.id })]);
    await client.query(statement);
    return "allowed";
  } catch (error) {
    return error.code;
  } finally {
    await client.query("rollback");
    client.release();
  }
}

function dataApi(who: string) {
  return createClient(stack.url, stack.publishable_key, { accessToken: async () => people[who]?.token ?? null });
}

describe.each(["anon", "stranger", "unconfirmed", "pending", "removed", "reader", "admin", "owner"])("%s", (who) => {
  const isMember = ["reader", "admin", "owner"].includes(who);

  test("reads only their own rows, through the Data API", async () => {
    const tables = (await relations(sql)).filter(({ name, kind }) => kind !== "S" && name.startsWith("public."));
    expect(tables.length).toBeGreaterThan(READABLE.length);
    for (const { name } of tables) {
      const table = name.slice("public.".length);
      const { data, error } = await dataApi(who).from(table).select();
      if (who === "anon" || !READABLE.includes(name)) {
        expect(error?.code, name).toBe(DENIED);
      } else if (table === "users" || table === "licenses") {
        expect(data, name).toHaveLength(who === "owner" ? 1 : 0);
      } else if (table.startsWith("organization")) {
        expect(data, name).toEqual([]);
      } else {
        const stores = new Set(data.map((row) => row.store_id ?? row.id));
        expect([...stores], name).toEqual(isMember ? [storeId] : []);
      }
    }
  });

  test("writes nothing, and reads nothing internal", async () => {
    for (const { name, kind, a_column } of await relations(sql)) {
      const statements =
        kind === "S"
          ? [`select nextval('${name}')`]
          : [`insert into ${name} default values`, `update ${name} set ${a_column} = null`, `delete from ${name}`];
      if (name.startsWith("internal.")) statements.push(`select from ${name}`);
      for (const statement of statements) {
        expect(kind === "v" ? [DENIED, NOT_UPDATABLE] : [DENIED], statement).toContain(await attempt(who, statement));
      }
    }
  });

  test("calls no function", async () => {
    const all = await functions(sql);
    expect(all.map(({ name }) => name)).toContain("public.open_store");
    for (const { name, nulls } of all) expect(await attempt(who, `select ${name}(${nulls})`), name).toBe(DENIED);
    expect((await dataApi(who).rpc("ping")).error?.code).toBe(DENIED);
  });
});

test("not even the database's owner can rewrite the activity log", async () => {
  await expect(sql`update store_activity set actor = 'x' where store_id = ${storeId}`).rejects.toThrow("append-only");
  await expect(sql`delete from store_activity where store_id = ${storeId}`).rejects.toThrow("append-only");
  await expect(sql`truncate store_activity`).rejects.toThrow("append-only");
});

test("a store keeps exactly one active owner", async () => {
  const change = (set: string, email: string) => sql(`update store_users set ${set} where email = $1`, [email]);
  await expect(change("role = 'owner'", people.admin.email)).rejects.toThrow("store_users_one_owner");
  await expect(change("status = 'removed'", people.owner.email)).rejects.toThrow("owner_is_active");
  await expect(change("role = 'admin'", people.owner.email)).rejects.toThrow(
    "exactly when a member has the owner role",
  );
});

test("deleting a store takes its rows with it, and deleting an account leaves the store", async () => {
  const { owner, domain } = await connectedStore();
  await sql`delete from auth.users where id = ${owner.id}`;
  const [{ id }] = await sql`delete from stores where domain = ${domain} returning id`;
  expect(await sql`select from store_activity where store_id = ${id}`).toEqual([]);
});
