import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { methodOf, onlyReads, takesKey } from "../../client/functions.ts";
import { createClient, KustomizerError } from "../../client/index.ts";
import * as catalog from "../../supabase/functions/_shared/api/catalog.ts";

type Reply = (response: ServerResponse) => void;

const STORE = { domain: "brand.example" };
const RENAME = { ...STORE, name: "Brand" };
const succeed: Reply = (response) => response.end(JSON.stringify({ ok: true, ...STORE }));
const drop: Reply = (response) => response.destroy();
const hang: Reply = () => {};

function refuse(status: number, reason: string, extra = {}, headers = {}): Reply {
  const body = JSON.stringify({ ok: false, reason, message: "It failed.", request_id: "r1", ...extra });
  return (response) => response.writeHead(status, headers).end(body);
}

/** Gives the replies in turn, and the last one from then on. */
async function serve(...replies: Reply[]) {
  const requests: { method?: string; path?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const server = createServer(async (request, response) => {
    requests.push({ method: request.method, path: request.url, headers: request.headers, body: await text(request) });
    replies[Math.min(requests.length, replies.length) - 1](response);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

describe("requests", () => {
  test.each([
    [{ userToken: "one" }, { authorization: "Bearer one" }],
    [{ userToken: async () => "two" }, { authorization: "Bearer two" }],
    [{ idToken: () => "three" }, { authorization: "Bearer three" }],
    [{ serviceKey: "four\n" }, { "x-kustomizer-service-key": "four" }],
    [{ apiKey: " five" }, { "x-api-key": "five" }],
  ])("%o is sent as %o", async (credential, headers) => {
    const { url, requests } = await serve(succeed);
    expect(await createClient({ url, credential }).call("kustomizer_auth", STORE)).toMatchObject(STORE);
    expect(requests).toMatchObject([
      { method: "POST", path: "/functions/v1/kustomizer_auth", headers, body: JSON.stringify(STORE) },
    ]);
  });

  test.each(["/", "/functions/v1", "/functions/v1/ "])("the url may end in %j", async (ending) => {
    const { url, requests } = await serve(succeed);
    await createClient({ url: url + ending }).call("health", {});
    expect(requests).toMatchObject([{ method: "GET", path: "/functions/v1/health", body: "" }]);
  });

  test("a bad url or credential is named, and the credential is not quoted", async () => {
    expect(() => createClient({ url: "project.supabase.co" })).toThrow(/^url must be/);
    const { url, requests } = await serve(succeed);
    for (const apiKey of ["", "first\nsecond", undefined as unknown as string]) {
      await expect(createClient({ url, credential: { apiKey } }).call("kustomizer_auth", STORE)).rejects.toThrow(
        /^apiKey is empty, or has a character that no credential has\.$/,
      );
    }
    expect(requests).toEqual([]);
  });

  test("a credential that is no object is not quoted either", async () => {
    const call = createClient({ url: "http://127.0.0.1", credential: "secret" }).call("kustomizer_auth", STORE);
    await expect(call).rejects.toThrow(/^credential must be an object, such as \{apiKey\}\.$/);
  });

  test.each(["timeoutMs", "maxRetries", "maxWaitMs"])("odd values of %s are refused or work", async (option) => {
    const { url } = await serve((response) => setTimeout(succeed, 20, response));
    for (const value of [Number.NaN, -1, "soon", "", true, {}]) {
      expect(() => createClient({ url, [option]: value })).toThrow(`${option} must be a number`);
    }
    for (const value of [Number.POSITIVE_INFINITY, 2 ** 31, 60_000.5, "60000", null, undefined]) {
      expect(await createClient({ url, [option]: value }).call("store_get", STORE)).toMatchObject(STORE);
    }
  });

  test("it needs neither AbortSignal.any nor AbortSignal.timeout", async () => {
    const { url } = await serve(succeed);
    for (const missing of ["any", "timeout"] as const) vi.spyOn(AbortSignal, missing).mockThrow(new TypeError(missing));
    onTestFinished(() => void vi.restoreAllMocks());
    const { signal } = new AbortController();
    expect(await createClient({ url }).call("store_get", STORE, { signal })).toMatchObject(STORE);
  });

  test("every function of the catalog is called by its own method", () => {
    for (const api of Object.values(catalog)) expect(methodOf(api.name), api.name).toBe(api.method ?? "POST");
  });
});

describe("errors", () => {
  test("a refusal keeps everything that the API said", async () => {
    const details = { fields: [{ field: "name", message: "must not be empty" }] };
    const userErrors = [{ message: "No." }];
    const { url } = await serve(refuse(422, "VALIDATION_ERROR", { details, userErrors }));
    const error = await createClient({ url })
      .call("store_rename", RENAME)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(KustomizerError);
    expect(error).toMatchObject({ reason: "VALIDATION_ERROR", message: "It failed.", status: 422, requestId: "r1" });
    expect(error).toMatchObject({ details, userErrors });
  });

  test.each([
    [200, "<html>A captive portal</html>"],
    [200, "null"],
    [404, '{"code":"NOT_FOUND","message":"No such function"}'],
    [520, ""],
  ])("HTTP %i with %j is no answer of the API", async (status, body) => {
    const { url } = await serve((response) => response.writeHead(status, { "x-request-id": "r2" }).end(body));
    const call = createClient({ url }).call("store_rename", RENAME);
    await expect(call).rejects.toMatchObject({ reason: "UNEXPECTED_RESPONSE", status, requestId: "r2" });
  });

  test("a key does not follow a redirect", async () => {
    const elsewhere = await serve(succeed);
    const { url } = await serve((response) => response.writeHead(307, { location: elsewhere.url }).end());
    const call = createClient({ url, credential: { apiKey: "key" } }).call("kustomizer_auth", STORE);
    await expect(call).rejects.toMatchObject({ reason: "UNEXPECTED_RESPONSE", status: 307 });
    expect(elsewhere.requests).toEqual([]);
  });

  test("silence ends in a timeout, or in the caller's own abort", async () => {
    const { url } = await serve(hang);
    const timedOut = createClient({ url, timeoutMs: 20 }).call("store_rename", RENAME);
    await expect(timedOut).rejects.toMatchObject({ reason: "TIMEOUT", status: undefined });
    const aborted = createClient({ url }).call("store_get", STORE, { signal: AbortSignal.abort("left the page") });
    await expect(aborted).rejects.toBe("left the page");
  });

  test("so does a token or a fetch that never comes, and a token that comes too late sends nothing", async () => {
    const token = Promise.withResolvers<string>();
    const fetch = vi.fn(() => new Promise<Response>(() => {}));
    for (const [options, message] of [
      [{ credential: { idToken: () => token.promise } }, /sign-in took too long/],
      [{}, /too long to answer/],
    ] as const) {
      const client = (timeoutMs?: number) => createClient({ url: "http://127.0.0.1", fetch, timeoutMs, ...options });
      await expect(client(20).call("store_rename", RENAME)).rejects.toMatchObject({
        reason: "TIMEOUT",
        message: expect.stringMatching(message),
      });
      const controller = new AbortController();
      const aborted = client().call("store_get", STORE, { signal: controller.signal });
      setTimeout(() => controller.abort("left the page"));
      await expect(aborted).rejects.toBe("left the page");
    }
    token.resolve("late");
    await new Promise(setImmediate);
    expect(fetch).toHaveBeenCalledTimes(2);
  });
});

describe("retries", () => {
  afterEach(() => void vi.useRealTimers());

  test.each([
    ["a lost connection", drop, 3, 1],
    ["a gateway's error", ((response) => response.writeHead(520).end("<html>")) as Reply, 3, 1],
    ["SHOPIFY_UNAVAILABLE", refuse(502, "SHOPIFY_UNAVAILABLE"), 3, 1],
    ["RATE_LIMIT_EXCEEDED", refuse(429, "RATE_LIMIT_EXCEEDED"), 3, 3],
    ["SHOPIFY_SHOP_UNAVAILABLE", refuse(502, "SHOPIFY_SHOP_UNAVAILABLE"), 1, 1],
    ["STORE_NOT_FOUND", refuse(404, "STORE_NOT_FOUND"), 1, 1],
  ])("after %s", async (_name, reply, reads, writes) => {
    const { url, requests } = await serve(reply);
    const client = createClient({ url, maxWaitMs: 1 });
    await expect(client.call("store_get", STORE)).rejects.toBeInstanceOf(KustomizerError);
    expect(requests.splice(0)).toHaveLength(reads);
    await expect(client.call("store_rename", RENAME)).rejects.toBeInstanceOf(KustomizerError);
    expect(requests).toHaveLength(writes);
  });

  test("a change is repeated if it has an idempotency key that its function takes, and is given none", async () => {
    const { url, requests } = await serve(drop);
    const client = createClient({ url, maxWaitMs: 1 });
    const [plain, keyed] = [
      { name: "A", slug: "a" },
      { name: "A", slug: "a", idempotency_key: "press" },
    ];
    for (const [name, body, attempts] of [
      ["organization_create", keyed, 3],
      ["organization_create", plain, 1],
      ["store_rename", keyed, 1],
    ] as const) {
      await expect(client.call(name, body)).rejects.toMatchObject({ reason: "NETWORK_ERROR" });
      expect(requests.splice(0).map((request) => JSON.parse(request.body))).toEqual(Array(attempts).fill(body));
    }
  });

  test.each([
    [429, "RATE_LIMIT_EXCEEDED", "NETWORK_ERROR"],
    [401, "AUTHENTICATION_REQUIRED", "NETWORK_ERROR"],
    [409, "ORGANIZATION_SLUG_TAKEN", "ORGANIZATION_SLUG_TAKEN"],
  ])("a change whose answer was lost, and whose repeat gets %i %s, fails with %s", async (status, refusal, reason) => {
    const { url } = await serve(drop, refuse(status, refusal));
    const body = { name: "A", slug: "a", idempotency_key: "press" };
    await expect(createClient({ url, maxWaitMs: 1 }).call("organization_create", body)).rejects.toMatchObject({
      reason,
    });
  });

  test("the client knows which functions take a key", () => {
    for (const { name, body } of Object.values(catalog)) {
      const { properties = {} } = z.toJSONSchema(body, { io: "input" });
      expect(takesKey(name), name).toBe("idempotency_key" in properties);
    }
  });

  test("each attempt asks for the token again", async () => {
    const { url, requests } = await serve(drop, succeed);
    const tokens = ["old", "new"];
    await createClient({ url, maxWaitMs: 1, credential: { idToken: () => tokens.shift() ?? "" } }).call(
      "store_get",
      STORE,
    );
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(["Bearer old", "Bearer new"]);
  });

  test("nothing that changes a store counts as a read", () => {
    const changes = ["store_claim", "kustomizer_shopify_metaobject_upsert", "sync_owner_stores_from_legacy"] as const;
    expect(changes.filter(onlyReads)).toEqual([]);
  });

  function throttledOnce(retryAfter: string) {
    vi.useFakeTimers({ now: 0, toFake: ["setTimeout", "clearTimeout", "Date"] });
    const refusal = { ok: false, reason: "SHOPIFY_THROTTLED", message: "Wait." };
    const fetch = vi
      .fn(async () => Response.json({ ok: true }))
      .mockResolvedValueOnce(Response.json(refusal, { status: 429, headers: { "retry-after": retryAfter } }));
    return { fetch, client: createClient({ url: "http://127.0.0.1", fetch }) };
  }

  test.each(["3", new Date(3000).toUTCString()])("Retry-After: %s is waited out", async (retryAfter) => {
    const { client, fetch } = throttledOnce(retryAfter);
    const call = client.call("store_rename", RENAME);
    await vi.advanceTimersByTimeAsync(2999);
    expect(fetch).toHaveBeenCalledTimes(1);
    await vi.advanceTimersByTimeAsync(500);
    expect(await call).toEqual({ ok: true });
  });

  test("a date in Retry-After is by the server's clock", async () => {
    const headers = { date: "Thu, 01 Jan 2026 00:00:00 GMT", "retry-after": "Thu, 01 Jan 2026 00:00:45 GMT" };
    const client = createClient({
      url: "http://127.0.0.1",
      fetch: async () => new Response("", { status: 429, headers }),
    });
    await expect(client.call("store_get", STORE)).rejects.toMatchObject({ retryAfterSeconds: 45 });
  });

  test("a long Retry-After is left to the caller", async () => {
    const { client, fetch } = throttledOnce("45");
    await expect(client.call("store_get", STORE)).rejects.toMatchObject({ retryAfterSeconds: 45 });
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  test("an abort ends the wait", async () => {
    const { client } = throttledOnce("3");
    const controller = new AbortController();
    const call = client.call("store_get", STORE, { signal: controller.signal });
    await vi.advanceTimersByTimeAsync(1000);
    controller.abort("left the page");
    await expect(call).rejects.toBe("left the page");
    expect(vi.getTimerCount()).toBe(0);
  });
});
