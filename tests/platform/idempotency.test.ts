// What creating a key, an organization and an invitation share. tests/content/idempotency.test.ts has the entries.
import { describe, expect, test } from "vitest";
import { createUser, mailTo } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { functionsWith, sql } from "../support/stack.ts";
import { accept, actionsOn, KINDS, organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";
import { startWatchedFunctions } from "../support/watched-functions.ts";

const REUSED = "409 IDEMPOTENCY_KEY_REUSED";
const idempotency_key = "press-1";

describe("creating an API key", () => {
  async function keyStore() {
    const team = await storeTeam();
    const body = { name: "Build", access: "read_write", idempotency_key };
    return {
      ...team,
      create: (changes = {}, by = team.owner) => team.send("store_api_key_create", by, { ...body, ...changes }),
      keys: async (by = team.owner) => (await team.send("store_api_key_list", by)).body.keys,
      use: (key: string) => outcome(call("kustomizer_auth", team.key, { headers: { "x-api-key": key } })),
    };
  }

  test("a repeat makes no second key, and replaces the secret that nobody saw", async () => {
    const { domain, create, keys, use } = await keyStore();
    const [lost, repeat] = [(await create()).body, (await create()).body];
    expect(await keys()).toMatchObject([{ id: lost.key.id, last_four: repeat.api_key.slice(-4) }]);
    expect([await use(lost.api_key), await use(repeat.api_key)]).toEqual(["401 AUTHENTICATION_REQUIRED", "200"]);
    expect(await actionsOn(domain)).toEqual(["api_key.created"]);
    const kept = JSON.stringify(await sql`select * from internal.idempotency_keys`);
    for (const secret of [lost.api_key, repeat.api_key]) expect(kept).not.toContain(secret);
  });

  test("a repeat leaves a key that is in use, and brings back none that was revoked", async () => {
    const { owner, send, create, keys, use } = await keyStore();
    const { key, api_key } = (await create()).body;
    await use(api_key);
    expect([await outcome(create()), await use(api_key)]).toEqual([REUSED, "200"]);
    await send("store_api_key_revoke", owner, { id: key.id });
    expect([await outcome(create()), await keys()]).toEqual(["404 API_KEY_NOT_FOUND", []]);
  });

  test("only the same key from the same caller within a day is a repeat, and its access is checked again", async () => {
    const { owner, join, transfer, create, keys } = await keyStore();
    const { key } = (await create()).body;
    expect(await outcome(create({ name: "Other" }))).toBe(REUSED);
    await create({ idempotency_key: "press-2" });
    await create({ idempotency_key: undefined });
    await sql`update internal.idempotency_keys set expires_at = now() where outcome ->> 'id' = ${key.id}`;
    expect(await outcome(create({ name: "Tomorrow's" }))).toBe("200");

    const heir = await join("admin");
    await transfer(owner, heir.email);
    expect(await outcome(create({ name: "Tomorrow's" }))).toBe("403 INSUFFICIENT_PERMISSIONS");
    await create({}, heir);
    expect(await keys(heir)).toHaveLength(5);
  });

  test("a key that another operation used is refused, and an empty one is named", async () => {
    const { owner, create } = await keyStore();
    await call("organization_create", { name: "A", slug: uniqueName("a"), idempotency_key }, { user: owner });
    expect(await outcome(create())).toBe(REUSED);
    expect((await create({ idempotency_key: " " })).body.details.fields).toMatchObject([{ field: "idempotency_key" }]);
  });
});

describe("creating an organization", () => {
  test("a double click makes one, and both get it, for as long as the caller is in it", async () => {
    const user = await createUser();
    const slug = uniqueName("agency");
    const create = () => call("organization_create", { name: "Agency", slug, idempotency_key }, { user });
    const [first, second] = await Promise.all([create(), create()]);
    expect([first.body.organization, second.body]).toMatchObject([{ slug, role: "owner" }, first.body]);

    await call("organization_delete", { organization: slug }, { user });
    expect(await outcome(create())).toBe("404 ORGANIZATION_NOT_FOUND");
  });

  test("a refusal does not use up the key", async () => {
    const { slug: taken } = await organizationTeam();
    const user = await createUser();
    const create = (slug: string) =>
      outcome(call("organization_create", { name: "A", slug, idempotency_key }, { user }));
    expect([await create(taken), await create(uniqueName("free"))]).toEqual(["409 ORGANIZATION_SLUG_TAKEN", "200"]);
  });
});

describe.each(KINDS)("inviting to %s", (_, makeTeam) => {
  async function invitation() {
    const [team, user] = await Promise.all([makeTeam(), createUser()]);
    const name = "domain" in team.key ? "invite_store_user" : "invite_organization_user";
    const body = { ...team.key, email: user.email, role: "admin", idempotency_key };
    return {
      ...team,
      user,
      press: (origin?: string) => call(name, body, { user: team.owner, origin }),
      look: (token: string) => outcome(call("invitation_get", { token }, { user })),
      links: async () =>
        (await mailTo(user.email)).flatMap(({ links }) => links).filter((link) => link.includes("/invite/")),
    };
  }

  test("a double click sends one mail, and its link works as well as the one that was shown", async () => {
    const { user, press, look, links } = await invitation();
    const answers = (await Promise.all([press(), press()])).map(({ body }) => body);
    expect(answers).toMatchObject(Array(2).fill({ mail: "sent", invitation: answers[0].invitation }));
    expect(await links()).toEqual([expect.toBeOneOf(answers.map(({ accept_url }) => accept_url))]);
    expect(await Promise.all(answers.map(({ token }) => look(token)))).toEqual(["200", "200"]);

    await accept(user, answers[0].token);
    expect(await look(answers[1].token)).toBe("404 INVITATION_NOT_FOUND");
    expect(await outcome(press())).toBe("409 USER_ALREADY_MEMBER");
  });

  test("a link that was not mailed is replaced and mailed, and a revoked invitation stays revoked", async () => {
    const { owner, user, press, look, links, remove } = await invitation();
    const lost = (await press(await functionsWith({ SMTP_URL: "" }))).body;
    const repeat = (await press()).body;
    expect([lost.mail, repeat.mail, await links()]).toEqual(["not_configured", "sent", [repeat.accept_url]]);
    expect([await look(lost.token), await look(repeat.token)]).toEqual(["404 INVITATION_NOT_FOUND", "200"]);

    await remove(owner, user.email);
    expect(await outcome(press())).toBe("404 INVITATION_NOT_FOUND");
  });
});

test("an invitation whose mail was never noted as sent is mailed again", async () => {
  await using functions = await startWatchedFunctions();
  functions.answers.set("/rest/v1/rpc/finish_invitation_mail", { status: 503, body: {} });
  const { owner: user, domain } = await storeTeam();
  const body = { domain, email: uniqueEmail("invited"), role: "reader", idempotency_key };
  const first = (await call("invite_store_user", body, { user, origin: functions.origin })).body;
  expect(first.mail).toBe("sent");
  await sql`update internal.invitations set mailing_until = now() where id = ${first.invitation.id}`;
  await call("invite_store_user", body, { user });
  expect(await mailTo(body.email)).toHaveLength(2);
});
