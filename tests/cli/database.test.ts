import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { Database } from "../../cli/target/database.ts";
import { sql, stack } from "../support/stack.ts";

function open() {
  const database = new Database({ SUPABASE_DB_URL: stack.db_url });
  onTestFinished(() => database.close());
  const backend = () => database.value(z.number(), "select pg_backend_pid()");
  async function drop() {
    const pid = await backend();
    await sql`select pg_terminate_backend(${pid}, 30000)`;
    // One more round trip, by which time the news has been read.
    await sql`select`;
    return pid;
  }
  return { database, backend, drop };
}

test("a connection that drops while a command is busy elsewhere is made again", async () => {
  const { backend, drop } = open();
  const dropped = await drop();
  expect(await backend()).not.toBe(dropped);
});

test("the rest of a transaction never runs on a new connection", async () => {
  const { database, backend, drop } = open();
  await database.execute("begin");
  await drop();
  await expect(backend()).rejects.toThrow();
  await expect(backend()).rejects.toThrow();
});
