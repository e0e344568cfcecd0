import { dirname } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";

const noStack = { KUSTOMIZER_DATA_DIR: undefined };
let show: string[];

beforeAll(async () => {
  show = ["store", "show", (await connectedStore()).domain];
});

test("a command says which target it chose, on stderr", async () => {
  const file = await settingsFile(stack.env);
  for (const [args, options, said] of [
    [[], {}, `the local stack at ${stack.url}`],
    [["--settings", file], {}, `the hosted project at ${stack.url} (settings from ${file})`],
    [[], { env: noStack, cwd: dirname(file) }, `(settings from ${file})`],
    [[], { cwd: dirname(file) }, "the local stack"],
    [[], { env: { ...stack.env, ...noStack } }, "(settings from the environment)"],
  ]) {
    const result = await kustomizer([...show, "--json", ...args], options);
    expect(result).toMatchObject({ code: 0, json: { ok: true }, stderr: expect.stringContaining(said) });
  }
});

test("two targets are refused until one is chosen, and their settings are not mixed", async () => {
  const env = { SUPABASE_URL: `${stack.url}/other`, SUPABASE_DB_URL: "not a URL" };
  expect(await kustomizer(show, { env })).toMatchObject({
    code: 2,
    stderr: "There is more than one target. Choose with --local or --hosted.\n",
  });
  expect(await kustomizer([...show, "--local"], { env })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("Ignoring the environment's SUPABASE_DB_URL, SUPABASE_URL."),
  });
  const partial = await settingsFile({ SUPABASE_URL: stack.url });
  expect(await kustomizer([...show, "--settings", partial], { env: stack.env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("SUPABASE_DB_URL is not set"),
  });
});

test("a stack that is named but not running never gives way to a hosted project", async () => {
  const cwd = dirname(await settingsFile(stack.env));
  const { code, stderr } = await kustomizer(show, { on: { dataDir: cwd } });
  expect([code, stderr]).toEqual([1, expect.stringContaining("No local stack is running")]);
});

test("a database that refuses us is named, and the password is not", async () => {
  const url = new URL(stack.db_url);
  url.password = "not-the-password";
  const file = await settingsFile({ ...stack.env, SUPABASE_DB_URL: url.href });
  const { code, stderr } = await kustomizer([...show, "--settings", file]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`Cannot connect to the database at ${url.host}`)]);
  expect(stderr).not.toContain(url.password);
});
