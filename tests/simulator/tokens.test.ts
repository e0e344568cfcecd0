import { afterEach, expect, test, vi } from "vitest";
import {
  authorizePath,
  control,
  EXCHANGE,
  grant,
  graphql,
  installedShop,
  newShop,
  OFFLINE,
  origin,
  refresh,
  submit,
} from "./own-simulator.ts";

const DEAD = { status: 401, body: { error: "invalid_request" } };
const BAD_SUBJECT = { status: 400, body: { error: "invalid_subject_token" } };

const exchange = (shop, subject_token, subject_token_type = "urn:ietf:params:oauth:token-type:id_token") =>
  grant(shop, {
    grant_type: EXCHANGE,
    subject_token,
    subject_token_type,
    requested_token_type: OFFLINE,
    expiring: "1",
  });
const migrate = (shop) => exchange(shop, shop.access, OFFLINE);
const passDays = (days) => vi.setSystemTime(Date.now() + days * 86_400_000);
afterEach(() => vi.useRealTimers());

test("a code works once, with the client's secret, for the scopes in the URL", async () => {
  const shop = await newShop();
  const callback = await control.consent(origin + authorizePath(shop.domain, { scope: "read_metaobjects" }));
  const code = new URL(callback).searchParams.get("code");
  expect((await grant(shop, { code, client_secret: "wrong" })).body.error).toBe("invalid_client");
  expect((await grant(shop, { code })).body).toEqual({ access_token: expect.any(String), scope: "read_metaobjects" });
  expect(await grant(shop, { code })).toMatchObject({ status: 400, body: { error: "invalid_request" } });
});

test("a wrong client, a wrong redirect and Cancel install nothing", async () => {
  const { domain } = await newShop();
  expect((await submit(authorizePath(domain, { client_id: "other" }))).status).toBe(400);
  expect((await submit(authorizePath(domain, { redirect_uri: `${origin}/other` }))).status).toBe(400);
  expect((await submit(authorizePath(domain), { decision: "cancel" })).headers.get("location")).toBe(
    `/${domain}/admin`,
  );
  expect(await control.isInstalled(domain)).toBe(false);
});

test("a spent refresh token works until its successor is used", async () => {
  const shop = await installedShop();
  const { refresh_token } = (await refresh(shop)).body;
  expect((await refresh(shop)).body.refresh_token).toBe(refresh_token);
  expect((await refresh(shop, refresh_token)).status).toBe(200);
  expect(await refresh(shop)).toMatchObject(DEAD);
  expect((await graphql(shop)).status).toBe(200);
});

test("with new-pair, a retried refresh kills its sibling", async () => {
  const shop = await installedShop({}, { settings: { retriedRefresh: "new-pair" } });
  const [first, second] = [await refresh(shop), await refresh(shop)];
  expect(await refresh(shop, first.body.refresh_token)).toMatchObject(DEAD);
  expect((await refresh(shop, second.body.refresh_token)).status).toBe(200);
});

test("migration repeats for 7 days, a refresh for 30, and a refresh token lasts 90", async () => {
  const [legacy, spent, idle] = [
    await installedShop({ kind: "non-expiring" }),
    await installedShop(),
    await installedShop(),
  ];
  const { access_token, refresh_token } = (await migrate(legacy)).body;
  await refresh(spent);
  passDays(6);
  expect((await graphql(idle)).status).toBe(401);
  expect((await migrate(legacy)).body).toMatchObject({ access_token, refresh_token });
  passDays(2);
  expect(await migrate(legacy)).toMatchObject(BAD_SUBJECT);
  expect((await refresh(spent)).status).toBe(200);
  passDays(23);
  expect(await refresh(spent)).toMatchObject(DEAD);
  passDays(60);
  expect(await refresh(idle)).toMatchObject(DEAD);
});

test("a new exchange retires earlier refresh tokens", async () => {
  const shop = await installedShop();
  expect((await exchange(shop, await control.idToken(shop))).status).toBe(200);
  expect(await refresh(shop)).toMatchObject(DEAD);
});

test("uninstalling ends every token, and reinstalling revives none", async () => {
  const shop = await installedShop();
  const idToken = await control.idToken(shop);
  await control.uninstall(shop, { deliver: false });
  expect(await exchange(shop, idToken)).toMatchObject(BAD_SUBJECT);
  await control.issueToken(shop, { kind: "non-expiring" });
  expect((await graphql(shop)).status).toBe(401);
  expect(await refresh(shop)).toMatchObject(DEAD);
});

test.each([
  { secret: "other" },
  { claims: { aud: "other" } },
  { claims: { exp: 1 } },
  { claims: { exp: null } },
  { claims: { dest: "https://other.myshopify.com" } },
])("an ID token with %j is refused", async (overrides) => {
  const shop = await newShop();
  expect(await exchange(shop, await control.idToken(shop, overrides))).toMatchObject(BAD_SUBJECT);
});

test("the 2027 rule refuses non-expiring tokens, but not a custom app's, which cannot be migrated", async () => {
  const options = { settings: { refuseNonExpiringTokens: true } };
  const refused = await graphql(await installedShop({ kind: "non-expiring" }, options));
  expect(refused.status).toBe(403);
  expect(refused.body.errors).toMatch(/^\[API\] Non-expiring access tokens are no longer accepted/);

  const custom = await installedShop({ kind: "custom-app" }, options);
  expect((await graphql(custom)).status).toBe(200);
  expect(await migrate(custom)).toMatchObject(BAD_SUBJECT);
});

test("tokens can be expired at once, each kind apart", async () => {
  const shop = await installedShop();
  await control.expireAccessTokens(shop);
  expect((await control.tokens(shop)).map(({ live }) => live)).toEqual([false, true]);
  await control.expireRefreshTokens(shop);
  expect(await refresh(shop)).toMatchObject(DEAD);
});
