import { createClient } from "@supabase/supabase-js";
import { corsHeaders } from "@supabase/supabase-js/cors";
import { beforeAll, expect, test } from "vitest";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import manifest from "../../package.json" with { type: "json" };
import { call } from "../support/call.ts";
import { functionLog, shopify, stack } from "../support/stack.ts";
import { connectedStore, HANDLE } from "../support/stores.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const MIB = 1024 * 1024;
// The partner protocol has errors of its own, and tests of its own.
const names = declaredFunctions()
  .map(({ name }) => name)
  .filter((name) => name !== "partner_api");

let store: Awaited<ReturnType<typeof connectedStore>>;
beforeAll(async () => {
  store = await connectedStore();
});
const auth = (body: unknown, options = {}) => call("kustomizer_auth", body, { user: store.owner, ...options });

test.each(names.filter((name) => name !== "health"))("%s refuses a caller with no credential", async (name) => {
  const { status, headers, body } = await call(name, { domain: store.domain, email: store.owner.email });
  expect(status).toBe(401);
  expect(body).toEqual({
    ok: false,
    reason: expect.any(String),
    message: expect.any(String),
    request_id: headers.get("x-request-id"),
  });
});

test.each(names)("%s answers a preflight, and names its methods", async (name) => {
  const preflight = await call(name, undefined, { method: "OPTIONS" });
  expect([preflight.status, preflight.headers.get("access-control-allow-origin")]).toEqual([204, "*"]);
  const wrong = await call(name, {}, { method: "PUT" });
  expect([wrong.status, wrong.body.reason]).toEqual([405, "METHOD_NOT_ALLOWED"]);
  expect(wrong.headers.get("allow")).toBe(preflight.headers.get("access-control-allow-methods"));
});

test("every header that supabase-js sends is allowed, and it can call a function", async () => {
  const sent = corsHeaders["Access-Control-Allow-Headers"];
  const { headers } = await auth(undefined, { method: "OPTIONS", headers: { "access-control-request-headers": sent } });
  expect(headers.get("access-control-allow-headers").split(", ")).toEqual(expect.arrayContaining(sent.split(", ")));

  const client = createClient(stack.url, stack.publishable_key, { accessToken: async () => store.owner.token });
  const { data } = await client.functions.invoke("kustomizer_auth", { body: { domain: store.domain } });
  expect(data).toMatchObject({ ok: true, domain: store.domain });
});

test.each([
  ["cut-off JSON", '{"domain":', 400, "INVALID_JSON"],
  ["bytes that are not UTF-8", new Uint8Array([0x22, 0xff, 0x22]), 400, "INVALID_JSON"],
  ["an array", "[]", 422, "VALIDATION_ERROR"],
  ["null", "null", 422, "VALIDATION_ERROR"],
  ["no body", "", 422, "VALIDATION_ERROR"],
  ["deep nesting", "[".repeat(MIB), 413, "PAYLOAD_TOO_LARGE"],
  ["a million values", `[${"0,".repeat(MIB)}0]`, 413, "PAYLOAD_TOO_LARGE"],
  ["one byte over 4 MiB", " ".repeat(4 * MIB + 1), 413, "PAYLOAD_TOO_LARGE"],
])("refuses %s", async (_name, body, status, reason) => {
  expect(await auth(body)).toMatchObject({ status, body: { reason } });
});

test("takes a byte-order mark, and a body of exactly 4 MiB", async () => {
  const json = JSON.stringify({ domain: store.domain });
  expect((await auth(`\ufeff${json}`)).status).toBe(200);
  expect((await auth(json.padEnd(4 * MIB))).status).toBe(200);
});

test("refuses an endless body without waiting for its end", async () => {
  const upload = new AbortController();
  let sent = 0;
  const body = new ReadableStream({
    async pull(stream) {
      // Past the limit it stalls, as a sender would who is never going to finish.
      if (sent++ > 5) await new Promise((resolve) => upload.signal.addEventListener("abort", resolve));
      else stream.enqueue(new Uint8Array(MIB).fill(32));
    },
  });
  const headers = { authorization: `Bearer ${store.owner.token}` };
  const init = { method: "POST", headers, body, duplex: "half", signal: upload.signal };
  const response = await fetch(`${stack.url}/functions/v1/kustomizer_auth`, init);
  expect((await response.json()).reason).toBe("PAYLOAD_TOO_LARGE");
  upload.abort();
});

test("each request writes one log line, with no secret", async () => {
  const { domain, owner: user, shop } = store;
  await shopify.expireAccessTokens(shop);
  const answers = [
    await call("kustomizer_shopify_metaobject_get", { domain, handle: HANDLE }, { user }),
    await auth(`{"access_token": ${store.tokens.access_token}`),
  ];
  const linesOf = async ({ headers }) =>
    (await functionLog())
      .split("\n")
      .filter((line) => line.includes(headers.get("x-request-id")))
      .map((line) => JSON.parse(line));
  await expect
    .poll(() => linesOf(answers[0]))
    .toMatchObject([
      {
        function: "kustomizer_shopify_metaobject_get",
        store: domain,
        status: 200,
        reason: null,
        duration_ms: expect.any(Number),
      },
    ]);
  await expect.poll(() => linesOf(answers[1])).toMatchObject([{ function: "kustomizer_auth", reason: "INVALID_JSON" }]);

  const log = await functionLog();
  const secrets = Object.entries(stack.env).filter(([name]) => /SECRET|_KEY/.test(name));
  for (const secret of [user.token, ...(await shopify.allTokens()), ...secrets.map(([, value]) => value)]) {
    expect(log.includes(secret)).toBe(false);
  }
});

test("health gives the version, and fails with the database, without passing its error on", async () => {
  await using functions = await startWatchedFunctions();
  const health = () => call("health", undefined, { method: "GET", origin: functions.origin });
  expect((await health()).body).toEqual({ ok: true, status: "ok", version: manifest.version });

  functions.answers.set("/rest/v1/rpc/ping", { status: 500, body: { code: "XX000", message: "select broken" } });
  const { status, body } = await health();
  expect([status, body.reason]).toEqual([503, "SERVICE_UNAVAILABLE"]);
  expect(JSON.stringify(body)).not.toContain("broken");
});

test.each([
  ["SHOPIFY_TOKEN_ENCRYPTION_KEY", undefined],
  ["SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY", "too-short"],
  ["RATE_LIMIT_PER_MINUTE", "many"],
])("a missing or malformed %s is named, and its value is not", async (name, value) => {
  await using functions = await startWatchedFunctions({ [name]: value });
  const options = { user: store.owner, origin: functions.origin };
  const { status, body } = await call(
    "kustomizer_shopify_metaobject_get",
    { domain: store.domain, handle: HANDLE },
    options,
  );
  expect([status, body.message]).toEqual([503, expect.stringContaining(`${name} `)]);
  expect(body.message).not.toContain(String(value));
});
