import { expect, onTestFinished, test } from "vitest";
import { newNonce, signed, startPartner } from "../support/partners.ts";
import { functionLog, shopify, sql, stack, startFunctions } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueShop } from "../support/unique.ts";

const refusal = ({ status, body }) => `${status} ${body.errorKey}`;
const now = () => Math.floor(Date.now() / 1000);

test("a refusal is a problem document, with one log line under its request id", async () => {
  const response = await fetch(`${stack.url}/api/partner/nobody/status?shop_domain=${uniqueShop()}`);
  const request_id = response.headers.get("x-request-id");
  expect(response.headers.get("content-type")).toBe("application/problem+json");
  expect(await response.json()).toEqual({
    type: `${stack.url}/problem`,
    title: "Bad Request",
    status: 400,
    detail: "No active partner has this id.",
    errorKey: "PARTNER_NOT_FOUND",
    request_id,
  });
  const lines = async () => (await functionLog()).split("\n").filter((line) => line.includes(request_id));
  await expect.poll(lines).toEqual([expect.stringContaining('"reason":"PARTNER_NOT_FOUND"')]);
});

test("a partner is believed only in its own mode, and a signature only for its bytes and five minutes", async () => {
  const [plain, signing] = await Promise.all([startPartner(), startPartner({ auth: "hmac" })]);
  const key = signing.config.secret;
  const body = `{ "shop_domain" : "${uniqueShop()}",\r\n "note": "é\\u00e9" }`;

  for (const headers of [{}, { "x-partner-secret": key }, signed(plain.config.secret, body)]) {
    expect(refusal(await plain.send("disconnect", body, headers))).toBe("400 TOKEN_INVALID");
  }
  for (const headers of [
    { "x-partner-secret": key },
    signed(plain.config.secret, body),
    signed(key, JSON.stringify(JSON.parse(body))),
    signed(key, body, now() - 310),
    signed(key, body, now() + 360),
    signed(key, body, Date.now()),
    signed(key, body, "soon"),
    { ...signed(key, body), "x-partner-signature": "abc" },
  ]) {
    expect(refusal(await signing.send("disconnect", body, headers))).toBe("400 TOKEN_INVALID");
  }
  for (const timestamp of [now() - 240, now() + 290]) {
    const headers = signed(key, body, timestamp);
    headers["x-partner-signature"] = headers["x-partner-signature"].toUpperCase();
    expect(refusal(await signing.send("disconnect", body, headers))).toBe("400 NOT_CONNECTED");
  }
});

test("bad requests are refused with their cause", async () => {
  const [{ domain: shop_domain }, partner] = await Promise.all([connectedStore(), startPartner({ connect: "token" })]);
  for (const [path, body, expected] of [
    ["connect", "{", "400 INVALID_JSON"],
    ["connect", "[]", "400 VALIDATION_ERROR"],
    ["connect", { shop_domain }, "400 VALIDATION_ERROR"],
    ["connect", { shop_domain, access_token: "two\r\nlines" }, "400 VALIDATION_ERROR"],
    ["connect", { shop_domain: uniqueShop(), access_token: newNonce() }, "400 SHOP_NOT_FOUND"],
    ["connect", { shop_domain, padding: "x".repeat(70_000) }, "413 PAYLOAD_TOO_LARGE"],
    ["connect", undefined, "405 METHOD_NOT_ALLOWED"],
    ["status", { shop_domain }, "405 METHOD_NOT_ALLOWED"],
    ["status", undefined, "400 VALIDATION_ERROR"],
    ["constructor", {}, "400 VALIDATION_ERROR"],
    ["disconnect", { shop_domain }, "400 NOT_CONNECTED"],
  ] as const) {
    expect(refusal(await partner.send(path, body)), `${path} ${JSON.stringify(body)?.slice(0, 80)}`).toBe(expected);
  }
  expect((await partner.send("connect", { shop_domain })).body.detail).toBe("access_token is required.");
  expect(await partner.statusOf({ domain: uniqueShop() } as never)).toBe("not_connected");
});

test("only a partner's own requests use up its allowance", async () => {
  const [partner, functions] = await Promise.all([startPartner(), startFunctions({ RATE_LIMIT_PER_MINUTE: "2" })]);
  onTestFinished(() => functions.close());
  const url = `${functions.origin}/functions/v1/partner_api/${partner.id}/status?shop_domain=${uniqueShop()}`;
  const ask = (secret: string) => fetch(url, { headers: { "x-partner-secret": secret } });

  for (let times = 0; times < 3; times++) expect((await ask("wrong")).status).toBe(400);
  for (let times = 0; times < 2; times++) expect((await ask(partner.config.secret)).status).toBe(200);
  const limited = await ask(partner.config.secret);
  expect(await limited.json()).toMatchObject({ status: 429, errorKey: "RATE_LIMIT_EXCEEDED" });
  expect(Number(limited.headers.get("retry-after"))).toBeGreaterThan(0);
});

test("a partner's nonce must be strong, confirmed and new", async () => {
  const [store, partner] = await Promise.all([connectedStore(), startPartner()]);
  const shop_domain = ` HTTPS://${store.domain.toUpperCase()}/ `;
  const connect = (callback_nonce: unknown) => partner.send("connect", { shop_domain, callback_nonce });

  for (const weak of [undefined, 7, crypto.randomUUID(), newNonce().slice(1)]) {
    expect(refusal(await connect(weak))).toBe("400 VERIFICATION_FAILED");
  }
  expect(partner.received).toEqual([]);
  expect(refusal(await connect(newNonce()))).toBe("400 VERIFICATION_FAILED");
  partner.overrides.verify = () => Response.json({ verified: "false" });
  expect(refusal(await connect(newNonce()))).toBe("400 VERIFICATION_FAILED");
  expect(await partner.statusOf(store)).toBe("not_connected");

  partner.overrides.verify = () => Response.json({ verified: true });
  const callback_nonce = newNonce();
  expect((await connect(callback_nonce)).body).toEqual({ status: "pending_merchant_approval" });
  expect(partner.received.at(-1).body).toEqual({ shop_domain, callback_nonce });
  await partner.decide(store, "reject");
  expect(refusal(await connect(callback_nonce))).toBe("400 VERIFICATION_FAILED");
  expect(await partner.statusOf(store)).toBe("rejected");
  await expect.poll(() => partner.events().at(-1)).toBe("disconnect");

  await connect(newNonce());
  await partner.decide(store, "approve");
  expect(refusal(await connect(newNonce()))).toBe("400 ALREADY_CONNECTED");
});

test("our nonce works once, for five minutes, for its own shop and partner", async () => {
  const [store, otherStore, partner, rival] = await Promise.all([
    connectedStore(),
    connectedStore(),
    startPartner(),
    startPartner(),
  ]);
  partner.overrides.connect = () => new Response(null, { status: 204 });
  const verify = async (callback_nonce: string, by = partner, shop_domain = store.domain) =>
    (await by.send("verify", { shop_domain, callback_nonce })).body;
  async function begin() {
    expect((await partner.decide(store, "connect")).body).toMatchObject({ ok: true, connecting: true });
    return partner.received.at(-1).body.callback_nonce;
  }

  const lapsed = await begin();
  const [{ life }] = await sql`
    update internal.partner_connections set nonce_expires_at = nonce_expires_at - interval '5 minutes'
    where store_id = (select id from stores where domain = ${store.domain})
    returning extract(epoch from nonce_expires_at - now())::float + 300 as life`;
  expect(life).toBeGreaterThan(240);
  expect(await verify(lapsed)).toEqual({ verified: false });

  const calledOff = await begin();
  await partner.decide(store, "disconnect");
  expect(await verify(calledOff)).toEqual({ verified: false });

  const nonce = await begin();
  expect(await verify(newNonce())).toEqual({ verified: false });
  expect(await verify(nonce, rival)).toEqual({ verified: false });
  expect(await verify(nonce, partner, otherStore.domain)).toEqual({ verified: false });
  const answers = await Promise.all(Array.from({ length: 6 }, () => verify(nonce)));
  expect(answers.filter(({ verified }) => verified)).toEqual([{ verified: true, access_token: expect.any(String) }]);
});

test("a handshake that the partner fails leaves no nonce, unless it had verified already", async () => {
  const [store, partner] = await Promise.all([connectedStore(), startPartner()]);
  partner.overrides.connect = () => new Response("Unknown shop", { status: 400 });
  expect((await partner.decide(store, "connect")).body).toMatchObject({
    reason: "PARTNER_UNREACHABLE",
    message: `${partner.name} answered with status 400. Check that your shop uses this app, and try again.`,
  });
  expect((await partner.send("verify", partner.received[0].body)).body).toEqual({ verified: false });

  partner.overrides.connect = (_call, usual) => usual().then(() => new Response(null, { status: 500 }));
  expect((await partner.decide(store, "connect")).body.status).toBe("active");
});

test("a token exchange needs a token, and an uninstall during it wins", async () => {
  const [store, partner] = await Promise.all([connectedStore(), startPartner({ connect: "token" })]);
  for (const answer of [{ success: true }, { success: false, access_token: newNonce() }, null]) {
    partner.overrides.connect = () => Response.json(answer);
    expect((await partner.decide(store, "connect")).body.reason).toBe("PARTNER_UNREACHABLE");
  }
  partner.overrides.connect = (_call, usual) => shopify.uninstall(store.shop).then(usual);
  expect((await partner.decide(store, "connect")).body.reason).toBe("NOT_CONNECTED");
  expect(await partner.statusOf(store)).toBe("not_connected");
});
