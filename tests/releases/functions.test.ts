// `deploy` migrates first, so the functions of the release before meet the new schema for some minutes.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { type FunctionPool, startFunctionPool } from "../../local/functions/function-pool.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";
import { unpackFunctions } from "../../scripts/release/function-bundle.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { Stage } from "../../scripts/release/story/stage.ts";
import { playStory } from "../../scripts/release/story/story.ts";
import { answerOf } from "../../scripts/release/surface/functions.ts";
import { startPrivateStack } from "../support/private-stack.ts";

const release = recordedReleases().at(-1);
const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false }));
const functionIn = (url: string) => /\/functions\/v1\/(\w+)/.exec(url)[1];

/** Holds each success against the release's own description of it, since today's may ask for more. */
async function checkedFetch(url: string, init: RequestInit) {
  const response = await fetch(url, init);
  const schema = release.surface.code.outputs[answerOf(functionIn(url))];
  if (response.ok)
    expect.soft(ajv.validate(schema, await response.clone().json()), `${url}: ${ajv.errorsText()}`).toBe(true);
  return response;
}

test(`every function of ${release.name} works on today's schema`, async () => {
  await using running = new AsyncDisposableStack();
  const stack = await startPrivateStack();
  running.defer(stack.stop);

  const called = new Set();
  let pool: FunctionPool;
  const { origin, close } = await serveOnLoopback((request, response) => {
    request.url = request.url.replace("/api/partner/", "/functions/v1/partner_api/");
    called.add(functionIn(request.url));
    pool.handle(request, response);
  });
  running.defer(close);
  const functions = await unpackFunctions(release.functions, join(stack.dataDir, "released"));
  const logFile = join(stack.dataDir, "logs", "released.log");
  pool = await startFunctionPool({ functions, logFile, env: { ...stack.info.env, PORTAL_URL: origin } });
  running.defer(pool.stop);

  try {
    await playStory(new Stage(stack, origin, checkedFetch), running);
  } finally {
    // The log has the cause of a 503, and the failures that no answer reports.
    const lines = (await readFile(logFile, "utf8")).split("\n");
    expect.soft(lines.filter((line) => /SERVICE_UNAVAILABLE|Error/.test(line))).toEqual([]);
  }
  const uncalled = functions.map(({ name }) => name).filter((name) => !called.has(name));
  expect(uncalled, "Add these to scripts/release/story/").toEqual([]);
});
