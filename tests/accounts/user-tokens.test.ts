import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { stack } from "../support/stack.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const JWKS = "/auth/v1/.well-known/jwks.json";
const encode = (text: string) => new TextEncoder().encode(text);

async function statusFor(token: string, origin?: string) {
  return (await call("owner_store_connections_get", {}, { user: { token }, origin })).status;
}

function claimsOf(user: { id: string }) {
  return { sub: user.id, aud: "authenticated", role: "authenticated", exp: Math.floor(Date.now() / 1000) + 600 };
}

test("only an unexpired user token with Auth's signature is taken", async () => {
  const claims = claimsOf(await createUser());
  const sign = (changes: object, secret = stack.env.AUTH_JWT_SECRET) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: "HS256" }).sign(encode(secret));

  expect(await statusFor(await sign({}))).toBe(200);
  for (const token of [
    await sign({}, "another secret"),
    await sign({ exp: 1 }),
    await sign({ exp: undefined }),
    await sign({ aud: "elsewhere" }),
    await sign({ sub: undefined }),
    await sign({ sub: "not an id" }),
    await sign({ sub: crypto.randomUUID() }),
    new UnsecuredJWT(claims).encode(),
    "a.b.c",
  ]) {
    expect(await statusFor(token)).toBe(401);
  }
});

test("a token that has been taken is refused once it expires", async () => {
  await using functions = await startWatchedFunctions();
  const user = await createUser();
  await statusFor(user.token, functions.origin);
  const token = await new SignJWT({ ...claimsOf(user), exp: Math.ceil(Date.now() / 1000) + 4 })
    .setProtectedHeader({ alg: "HS256" })
    .sign(encode(stack.env.AUTH_JWT_SECRET));
  expect(await statusFor(token, functions.origin)).toBe(200);
  await expect.poll(() => statusFor(token, functions.origin), { interval: 250 }).toBe(401);
});

test("an asymmetric token is checked against Auth's keys, which are fetched once", async () => {
  await using functions = await startWatchedFunctions({ AUTH_JWT_SECRET: undefined });
  const claims = claimsOf(await createUser());
  const [ours, other] = [await generateKeyPair("ES256"), await generateKeyPair("ES256")];
  const sign = (key: CryptoKey) => new SignJWT(claims).setProtectedHeader({ alg: "ES256", kid: "one" }).sign(key);

  functions.answers.set(JWKS, { status: 500, body: {} });
  expect(await statusFor(await sign(ours.privateKey), functions.origin)).toBe(503);

  functions.calls.length = 0;
  functions.answers.set(JWKS, { status: 200, body: { keys: [{ ...(await exportJWK(ours.publicKey)), kid: "one" }] } });
  expect(await statusFor(await sign(ours.privateKey), functions.origin)).toBe(200);
  expect(await statusFor(await sign(other.privateKey), functions.origin)).toBe(401);
  expect(functions.calls.filter((path) => path.startsWith("/auth"))).toEqual([JWKS]);
});

async function signingKey(kid: string) {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const sign = (user: { id: string }, named = kid) =>
    new SignJWT(claimsOf(user)).setProtectedHeader({ alg: "ES256", kid: named }).sign(privateKey);
  return { jwk: { ...(await exportJWK(publicKey)), kid }, sign };
}

test("the keys in SUPABASE_JWKS are not fetched, and a newer one is", async () => {
  const [given, newer, user] = [await signingKey("given"), await signingKey("newer"), await createUser()];
  await using functions = await startWatchedFunctions({ SUPABASE_JWKS: JSON.stringify({ keys: [given.jwk] }) });
  functions.answers.set(JWKS, { status: 200, body: { keys: [given.jwk, newer.jwk] } });

  expect(await statusFor(await given.sign(user), functions.origin)).toBe(200);
  expect(await statusFor(await newer.sign(user, "given"), functions.origin)).toBe(401);
  expect(functions.calls).not.toContain(JWKS);
  expect(await statusFor(await newer.sign(user), functions.origin)).toBe(200);
  expect(await statusFor(await newer.sign(user, "unknown"), functions.origin)).toBe(401);
});

test("a SUPABASE_JWKS that cannot be read locks nobody out", async () => {
  await using functions = await startWatchedFunctions({ SUPABASE_JWKS: "{" });
  const key = await signingKey("one");
  functions.answers.set(JWKS, { status: 200, body: { keys: [key.jwk] } });
  expect(await statusFor(await key.sign(await createUser()), functions.origin)).toBe(200);
});

test("without the JWT secret, Auth is asked about an HS256 token", async () => {
  await using functions = await startWatchedFunctions({ AUTH_JWT_SECRET: undefined });
  const user = await createUser();
  const forged = await new SignJWT(claimsOf(user)).setProtectedHeader({ alg: "HS256" }).sign(encode("guess"));
  expect(await statusFor(user.token, functions.origin)).toBe(200);
  expect(await statusFor(forged, functions.origin)).toBe(401);

  functions.answers.set("/auth/v1/user", { status: 502, body: {} });
  expect(await statusFor(user.token, functions.origin)).toBe(503);
});
