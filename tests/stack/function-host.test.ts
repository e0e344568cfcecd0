import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { startFunctionServer } from "../../local/functions/function-pool.ts";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { stack } from "../support/stack.ts";

const entrypoint = new URL("fixtures/probe.ts", import.meta.url).href;
const logFile = join(stack.dataDir, "logs", "probe.log");
const { origin, processes, close } = await startFunctionServer({
  env: { ...stack.env, MAIL_FROM: undefined, RATE_LIMIT_PER_MINUTE: "3" },
  logFile,
  size: 2,
  functions: [
    { name: "probe", entrypoint, verifyJwt: false },
    { name: "guarded", entrypoint, verifyJwt: true },
    { name: "broken", entrypoint: `${entrypoint}.missing.ts`, verifyJwt: false },
  ],
});
afterAll(close);

test("a function runs under the hosted Deno, with its own path and the given settings", async () => {
  const { body } = await call("probe/a?b=c", {}, { origin });
  expect(body).toMatchObject({ path: "/probe/a?b=c", deno: "2.1.4", env: { RATE_LIMIT_PER_MINUTE: "3" } });
  expect(body.env).not.toHaveProperty("MAIL_FROM");
});

test("requests take turns between the processes", async () => {
  const pids = [(await call("probe", {}, { origin })).body.pid, (await call("probe", {}, { origin })).body.pid];
  expect(pids.sort()).toEqual(processes.map((each) => each.pid).sort());
});

test("an undeclared function is not found, and a broken one fails alone", async () => {
  expect((await call("undeclared", {}, { origin })).status).toBe(404);
  expect(await call("broken", {}, { origin })).toMatchObject({ status: 503, body: { code: "BOOT_ERROR" } });
  expect((await call("probe", {}, { origin })).status).toBe(200);
});

test("verify_jwt admits users, the bare publishable key and preflights, and nobody else", async () => {
  const status = async (options) => (await call("guarded", undefined, { origin, ...options })).status;
  expect(await status({ user: await createUser() })).toBe(200);
  expect(await status({ user: { token: stack.publishable_key } })).toBe(200);
  expect(await status({ method: "OPTIONS" })).toBe(200);
  expect(await status({ user: { token: "not-a-token" } })).toBe(401);
  expect(await status({})).toBe(401);
});

test("bodies stream both ways: the answer starts before the request ends", async () => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  writer.write(Buffer.from("first"));
  const response = await fetch(`${origin}/functions/v1/probe/echo`, { method: "POST", body: readable, duplex: "half" });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await reader.read()).value).toBe("first");
  await writer.close();
  expect((await reader.read()).done).toBe(true);
});

test.each(["refuse", "refuse-midway"])("an early answer reaches a caller that is still sending (%s)", async (path) => {
  const body = new Uint8Array(8 * 1024 * 1024);
  for (let attempt = 0; attempt < 20; attempt++) {
    expect(await call(`probe/${path}`, body, { origin })).toMatchObject({ status: 413, body: { refused: true } });
  }
});

test("background tasks finish after the answer, and their output and failures are logged", async () => {
  expect((await call("probe/background", {}, { origin })).status).toBe(200);
  await expect.poll(() => readFile(logFile, "utf8")).toMatch(/task broke.*task finished/s);
});

test("while every process is down callers get a 503, and then the processes come back", async () => {
  const killed = processes.map((each) => each.pid);
  const dying = processes.map((each) => each.kill());
  const answer = await fetch(`${origin}/functions/v1/probe`, { method: "POST" });
  const [{ status, headers }, body] = [answer, await answer.json()];
  await Promise.all(dying);
  expect(status).toBe(503);
  expect(body).toMatchObject({ ok: false, reason: "SERVICE_UNAVAILABLE", request_id: headers.get("x-request-id") });

  await expect.poll(async () => (await fetch(`${origin}/functions/v1/probe`, { method: "POST" })).status).toBe(200);
  expect(killed).not.toContain((await call("probe", {}, { origin })).body.pid);
});
