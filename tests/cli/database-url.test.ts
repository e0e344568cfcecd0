import { afterAll, beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { Database } from "../../cli/target/database.ts";
import { refOfDatabase } from "../../cli/target/project-ref.ts";
import { kustomizer } from "../support/cli.ts";
import { pool, stack } from "../support/stack.ts";
import { uniqueName } from "../support/unique.ts";

const { host, hostname, port } = new URL(stack.db_url);
const user = uniqueName("operator");
/** Symbols that psql takes in a URL as they are. */
const password = "hush#?[]:+&=$!'\\é";
const encoded = encodeURIComponent(password);
const url = `postgresql://${user}:${encoded}@${host}/postgres`;
const quoted = `'${password.replace(/['\\]/g, "\\$&")}'`;

beforeAll(() => pool.query(`create role "${user}" login password $pw$${password}$pw$`));
afterAll(() => pool.query(`drop role "${user}"`));

/** Who the connection is, or why there is none. */
async function outcome(text: string) {
  const database = new Database({ SUPABASE_DB_URL: text });
  const answer = await database.value(z.string(), "select current_user::text").catch(({ message }) => message);
  await database.close();
  return answer;
}

test.each([
  ["symbols in the password", `postgres://${user}:${password}@${host}/postgres`],
  ["sslmode=prefer", `${url}?sslmode=prefer`],
  ["sslmode=allow", `${url}?sslmode=allow`],
  ["libpq's own parameters", `${url}?connect_timeout=5&keepalives=1&client_encoding=auto&gssencmode=disable&`],
  ["another tool's parameters", `${url}?pgbouncer=true&options=-c+timezone%3DUTC`],
  [
    "everything as a parameter",
    `postgresql://?host=${hostname}&port=${port}&dbname=postgres&user=${user}&password=${encoded.replace("%2B", "+")}`,
  ],
  ["hostaddr", `postgresql://${user}:${encoded}@:${port}/postgres?hostaddr=${hostname}`],
  ["key=value pairs", `host=${hostname} port = ${port}\tdbname='postgres' user=${user} password=${quoted}`],
  ["quotes and spaces around it", ` "${url}"\r\n`],
  ["the command before it", `psql '${url}'`],
])("a database URL with %s connects", async (_what, text) => {
  expect(await outcome(text)).toBe(user);
});

test.each([
  [`postgresql://${user}:${encoded}@${host},${host}/postgres`, "several hosts. Keep only"],
  [`host=${hostname},${hostname} password=hush`, "several hosts. Keep only"],
  [`postgresql://${user}:${encoded}@/postgres`, "must name its host"],
  ["service=old password=hush", "names a service"],
  [`${url}?sslmode=require`, "does not offer TLS. If the way to it is private, set sslmode=disable"],
  [`${url}?ssl=true`, "does not offer TLS"],
  [`${url}?sslmode=required`, "must have one of disable, allow, prefer, require, verify-ca, verify-full"],
  [`${url}?sslmode=verify-ca`, "needs sslrootcert"],
  [`${url}?sslmode=verify-full&sslrootcert=missing.crt`, /missing\.crt.*Check SUPABASE_DB_URL/],
  [`postgresql://${user}:hush%@${host}/postgres`, "% as %25"],
  [`postgresql://localhost:${port}/hush@${host}/postgres`, "/ as %2F"],
  [`postgresql://${user}:hush/hush@${host}/postgres`, "/ as %2F"],
  [`postgresql://${user}:a@hush?b=c@${host}/postgres`, "@ as %40"],
  [`postgresql://${host}?password=a@hush`, "@ as %40"],
  [`postgresql://${user}:[YOUR-PASSWORD]@${host}/postgres`, "still has [YOUR-PASSWORD]"],
  [`host=${hostname} password=hush hush`, "single quotes around a value that has a space"],
  [`postgresql://${user}:hush@${hostname}:99999/postgres`, "port"],
  [`jdbc:${url}`, "must be a postgresql:// URL"],
])("mistake %# says what to change, and not the password", async (text, advice) => {
  const message = await outcome(text);
  expect(message).toMatch(advice);
  expect(message).not.toContain("hush");
});

test("the project is recognised in any form of its URL", () => {
  const ref = "a".repeat(20);
  for (const text of [`host=db.${ref}.supabase.co`, `postgres://postgres.${ref}:a#b@pooler.example/postgres`]) {
    expect(refOfDatabase({ SUPABASE_DB_URL: text })).toBe(ref);
  }
});

test("legacy import reads --from the same way, and a mistyped flag does not print it", async () => {
  const run = async (...args: string[]) => (await kustomizer(["legacy", "import", ...args])).stderr;
  const said = [
    await run("--from", `postgres://${user}:${password}@${host}/postgres?sslmode=prefer`),
    await run("--from", `postgres://${user}:${password}@${host},${host}/postgres`),
    await run(`--form=${url}`),
  ];
  expect(said).toEqual(
    ["is not the old app's database", "several hosts", "unknown option '--form'"].map((words) =>
      expect.stringContaining(words),
    ),
  );
  expect(said.join()).not.toContain("hush");
});
