import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { createClient } from "@supabase/supabase-js";
import { afterAll, describe, expect, test } from "vitest";
import { startLite } from "../../local/database/lite.ts";
import { Mailbox } from "../../local/mailbox/mailbox.ts";
import { createUser, openAddressChangeLink, signIn } from "../support/accounts.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";
import { stack } from "../support/stack.ts";
import { uniqueEmail } from "../support/unique.ts";

const database = await createScratchDatabase();
await database.sql(`
  create table closed (id int primary key);
  alter table closed enable row level security;
  create table readable (id bigint primary key, at timestamptz default '2026-01-02 03:04:05.678+00', data jsonb);
  insert into readable (id) select generate_series(1, 1500);
  grant select on readable to anon;
  grant all on readable to service_role;
  create function describe(value jsonb) returns jsonb language sql
    return jsonb_build_object('type', jsonb_typeof(value), 'value', value);
  create function echo(list text[], flag boolean, at timestamptz, nothing jsonb) returns jsonb language sql
    return jsonb_build_array(list, flag, at, nothing is null);
  insert into readable (id) values (9007199254740993);
  create function caller() returns jsonb language sql
    return jsonb_build_object('id', auth.uid(), 'email', auth.email(), 'role', current_user);
  create function conflict() returns void language plpgsql as $$ begin raise 'taken' using errcode = 'PT409'; end $$;
  create function time_limit() returns text language sql return current_setting('statement_timeout');
`);
const logFile = join(stack.dataDir, "logs", "scratch-api.log");
const lite = await startLite({
  databaseUrl: database.url,
  apiUrl: stack.url,
  portalUrl: stack.url,
  jwtSecret: stack.env.AUTH_JWT_SECRET,
  publishableKey: stack.publishable_key,
  secretKey: stack.secret_key,
  email: new Mailbox(),
  logFile,
});
afterAll(async () => {
  await lite.close();
  await database.drop();
});

function client(key: string, headers = {}) {
  const fetch = (input, init) => lite.fetch(new Request(input, init));
  return createClient(stack.url, key, { auth: { persistSession: false }, global: { fetch, headers } });
}
const anon = client(stack.publishable_key);
const service = client(stack.secret_key);

describe("corrections to Lite", () => {
  test("a request grants nothing", async () => {
    expect((await anon.from("closed").select()).error?.code).toBe("42501");
    expect((await service.from("closed").select()).error?.code).toBe("42501");
    expect(await database.sql`select relacl from pg_class where relname = 'closed'`).toEqual([{ relacl: null }]);
  });

  test.each([
    ["object", { a: [1, "two"] }],
    ["array", [{ a: 1 }]],
    ["array", ["a", "b"]],
    ["array", []],
    ["boolean", true],
    ["number", 7],
  ])("a jsonb argument arrives as a JSON %s (%j)", async (type, value) => {
    expect((await service.rpc("describe", { value })).data).toEqual({ type, value });
  });

  test("a jsonb column is stored as JSON", async () => {
    await service
      .from("readable")
      .update({ data: { a: 1 } })
      .eq("id", 2);
    expect(await database.sql`select data from readable where id = 2`).toEqual([{ data: { a: 1 } }]);
  });

  test("other arguments keep their types", async () => {
    const list = ['a "quoted", {braced} text', "b"];
    const { data } = await service.rpc("echo", { list, flag: false, at: "2026-01-02T03:04:05Z", nothing: null });
    expect(data).toEqual([list, false, "2026-01-02T03:04:05+00:00", true]);
  });

  test("a large bigint is not rounded", async () => {
    const { data } = await anon.from("readable").select("id").gte("id", 1500).order("id");
    expect(data).toEqual([{ id: 1500 }, { id: "9007199254740993" }]);
  });

  test("a refused query goes to the log", async () => {
    await anon.from("closed").select();
    expect(await readFile(logFile, "utf8")).toContain("permission denied for table closed");
  });

  test("timestamps are ISO 8601", async () => {
    expect((await anon.from("readable").select("at").eq("id", 1)).data).toEqual([
      { at: "2026-01-02T03:04:05.678+00:00" },
    ]);
  });

  test("auth.uid() and auth.email() know the caller", async () => {
    const { id, email, token } = await createUser();
    const { data } = await client(stack.publishable_key, { Authorization: `Bearer ${token}` }).rpc("caller");
    expect(data).toEqual({ id, email, role: "authenticated" });
  });

  test("auth.uid() also reads request.jwt.claims", async () => {
    const sub = crypto.randomUUID();
    const claims = JSON.stringify({ sub });
    const rows = await database.sql`select auth.uid() from set_config('request.jwt.claims', ${claims}, true)`;
    expect(rows).toEqual([{ uid: sub }]);
  });

  test("admin mode is off: a request with no key is refused", async () => {
    expect((await lite.fetch(new Request(`${stack.url}/rest/v1/readable`))).status).toBe(401);
  });
});

describe("as on a hosted project", () => {
  test("results stop at 1,000 rows, and statements at 8 s", async () => {
    expect((await anon.from("readable").select("id")).data).toHaveLength(1000);
    expect((await anon.rpc("time_limit")).data).toBe("8s");
  });

  test.each(["old", "new"])("a change of address needs both mailboxes, the %s one first", async (order) => {
    const user = await createUser();
    const email = uniqueEmail();
    const { auth } = await signIn(user);
    await auth.updateUser({ email });
    const [first, second] = order === "old" ? [user.email, email] : [email, user.email];

    expect(await openAddressChangeLink(first)).toMatchObject({ data: { session: null }, error: null });
    expect((await openAddressChangeLink(first)).error?.code).toBe("otp_expired");
    expect((await auth.getUser()).data.user.email).toBe(user.email);

    expect((await openAddressChangeLink(second)).data.user.email).toBe(email);
  });

  test("errcode PT409 becomes status 409", async () => {
    expect((await service.rpc("conflict")).status).toBe(409);
  });

  test("postgres is no superuser, may refer to auth.users, and cannot create in auth", async () => {
    const role = await database.sql`select rolsuper, rolbypassrls from pg_roles where rolname = current_user`;
    expect(role).toEqual([{ rolsuper: false, rolbypassrls: true }]);
    await database.sql`create table profiles (id uuid references auth.users)`;
    await expect(database.sql`create table auth.mine (id int)`).rejects.toThrow("permission denied");
  });
});
