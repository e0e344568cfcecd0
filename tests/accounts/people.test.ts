import { createClient } from "@supabase/supabase-js";
import { describe, expect, test } from "vitest";
import { ban, createUser, deleteAccount, moveAddress, signIn } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { save } from "../support/partners.ts";
import { sql, stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { editorRole, KINDS, organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";

const UNKNOWN = "STORE_NOT_FOUND";
const SIGNED_OUT = "401 AUTHENTICATION_REQUIRED";
const REFUSED = "403 MEMBER_NOT_ACTIVE";

describe("a change of address", () => {
  test.each(KINDS)("%s shows the new address, and the old one is a stranger's", async (_, newTeam) => {
    const team = await newTeam();
    const member = await team.join("admin");
    const former = await moveAddress(member);
    expect(await team.roles()).toEqual({ [team.owner.email]: "owner", [member.email]: "admin" });
    expect(await outcome(team.transfer(team.owner, former))).toBe("404 MEMBER_NOT_FOUND");

    await team.join("reader", await createUser({ email: former }));
    expect(await team.roles()).toMatchObject({ [member.email]: "admin", [former]: "reader" });
  });

  test("an owner whom Shopify named keeps the store, without ever having called us", async () => {
    const shop = await newShop();
    await openApp(shop);
    const owner = await createUser({ email: shop.email });
    const stranger = await createUser({ email: await moveAddress(owner) });
    expect([await editorRole(stranger, shop.domain), await editorRole(owner, shop.domain)]).toEqual([UNKNOWN, "owner"]);
    expect((await openApp(shop)).body).toMatchObject({ role: "owner" });
  });

  test("staff keep their role, and do not get that of the address's next holder", async () => {
    const email = uniqueEmail("staff");
    const team = await storeTeam({ shop: { staff: [{ email }] } });
    const member = await team.join("reader", await createUser({ email }));
    expect((await openApp(team.shop, email)).body.role).toBe("reader");
    await team.join("admin", await createUser({ email: await moveAddress(member) }));
    expect((await openApp(team.shop, email)).body.role).toBe("reader");
  });

  test("someone who rejoins under a new address, and owns the store for a while, can still be removed", async () => {
    const team = await storeTeam();
    const member = await team.join("admin");
    await team.remove(team.owner, member.email);
    await moveAddress(member);
    await team.join("admin", member);
    expect(await outcome(team.transfer(team.owner, member.email))).toBe("200");
    expect(await outcome(team.transfer(member, team.owner.email))).toBe("200");
    expect(await outcome(team.remove(team.owner, member.email))).toBe("200");
    expect(await save(team.domain, { user: member })).toBe(REFUSED);
  });

  test("a key that was made between two changes ends with its maker's membership", async () => {
    const team = await storeTeam();
    const heir = await team.join("admin");
    await moveAddress(team.owner);
    const key = withKey((await createKey(team)).text);
    await moveAddress(team.owner);
    await team.transfer(team.owner, heir.email);
    expect(await save(team.domain, key)).toBe("200");
    await team.remove(heir, team.owner.email);
    expect(await save(team.domain, key)).toMatch(/^401/);
  });

  test("one licence covers the stores installed under either address", async () => {
    const first = await connectedStore();
    const { owner } = first;
    await moveAddress(owner);
    const second = await connectedStore({ owner });
    await kustomizer(["license", "set", owner.email, "--expires", "2020-01-01"]);
    for (const { domain } of [first, second]) expect(await save(domain, { user: owner })).toMatch(/LICENSE/);
  });

  test("an admin's store stays in the organization when someone else is removed", async () => {
    const team = await organizationTeam();
    const [admin, other] = [await team.join("admin"), await team.join("reader")];
    await moveAddress(admin);
    const { domain } = await connectedStore({ owner: admin });
    expect(await outcome(team.addStore(admin, domain))).toBe("200");
    await team.remove(team.owner, other.email);
    expect(await editorRole(team.owner, domain)).toBe("admin");
  });

  test("moving to an address that we know merges the two, with the higher role and the licence that was set", async () => {
    const shop = await newShop();
    await openApp(shop);
    await kustomizer(["license", "set", shop.email, "--tier", "growth"]);
    const { owner, domain } = await connectedStore();
    await sql`
      insert into store_users (store_id, email, role, status)
      select id, ${owner.email}, 'reader', 'active' from stores where domain = ${shop.domain}`;

    await moveAddress(owner, shop.email);
    for (const each of [domain, shop.domain]) {
      expect((await call("kustomizer_auth", { domain: each }, { user: owner })).body).toMatchObject({
        store_user: { role: "owner" },
        license: { tier: "growth" },
      });
    }
  });

  test("an invitation to one's next address does not raise one's role", async () => {
    const team = await storeTeam();
    const [member, next] = [await team.join("reader"), uniqueEmail()];
    await team.invite(team.owner, next, "admin");
    await moveAddress(member, next);
    expect(await editorRole(member, team.domain)).toBe("reader");
  });
});

describe("a deleted account", () => {
  test("its store goes to neither of its addresses' next holders, and its keys end", async () => {
    const team = await storeTeam();
    const key = withKey((await createKey(team)).text);
    const first = await createUser({ email: await moveAddress(team.owner) });
    await deleteAccount(team.owner);
    for (const stranger of [first, await createUser({ email: team.owner.email })]) {
      await call("sync_owner_stores_from_legacy", {}, { user: stranger });
      expect(await editorRole(stranger, team.domain)).toBe(UNKNOWN);
    }
    expect(await save(team.domain, key)).toMatch(/^401/);
  });

  test.each(KINDS)("its place in %s does not wait for the address", async (_, newTeam) => {
    const team = await newTeam();
    const admin = await team.join("admin");
    await deleteAccount(admin);
    expect((await team.send("team_list", await createUser({ email: admin.email }))).status).toBe(404);
    expect(await team.roles()).toEqual({ [team.owner.email]: "owner" });
  });
});

test("a ban holds for every way of acting as the person, until it is lifted", async () => {
  const email = uniqueEmail("staff");
  const team = await storeTeam({ owner: await createUser({ email }), shop: { staff: [{ email }] } });
  const { owner, domain } = team;
  const key = withKey((await createKey(team)).text);
  const ways = async () => [
    await save(domain, { user: owner }),
    await save(domain, key),
    await save(domain, await asStaff(team.shop, { user: email })),
    await outcome(
      call(
        "kustomizer_auth",
        { domain, email },
        { headers: { "x-kustomizer-service-key": stack.env.KUSTOMIZER_SERVICE_KEY } },
      ),
    ),
  ];
  await ban(owner);
  expect(await ways()).toEqual([SIGNED_OUT, SIGNED_OUT, REFUSED, REFUSED]);
  await ban(owner, "2020-01-01");
  expect(await ways()).toEqual(["200", "200", "200", "200"]);
});

test.each([
  ["signing out", (lost) => lost.auth.signOut({ scope: "local" })],
  ["signing out other sessions", (_, kept) => kept.auth.signOut({ scope: "others" })],
])("%s ends a session at once, in the functions and in the Data API", async (_, end) => {
  const { owner, domain } = await connectedStore();
  const [lost, kept] = [await signIn(owner), await signIn(owner)];
  async function reach({ token }) {
    const headers = { Authorization: `Bearer ${token}` };
    const dataApi = createClient(stack.url, stack.publishable_key, { global: { headers } });
    const tables = ["stores", "store_users", "store_domains", "store_activity", "licenses", "users"];
    const reads = await Promise.all(tables.map((table) => dataApi.from(table).select("created_at").throwOnError()));
    return {
      save: await save(domain, { user: { token } }),
      key: (await call("store_api_key_create", { domain, name: "Key", access: "read_only" }, { user: { token } }))
        .status,
      tables: reads.filter(({ data }) => data.length > 0).length,
    };
  }
  expect(await reach(lost)).toEqual({ save: "200", key: 200, tables: 6 });
  await end(lost, kept);
  expect(await reach(lost)).toEqual({ save: SIGNED_OUT, key: 401, tables: 0 });
  expect(await reach(kept)).toEqual({ save: "200", key: 200, tables: 6 });
});

test("a team learns of an account only once it joins, and nothing new once it has left", async () => {
  const [team, user] = [await storeTeam(), await createUser()];
  const row = () => sql`
    select email, user_id from store_users join stores on id = store_id where domain = ${team.domain} and role = 'reader'`;
  const { email } = user;
  await team.invite(team.owner, email);
  expect(await row()).toEqual([{ email, user_id: null }]);
  await team.join("reader", user);
  await team.remove(team.owner, email);
  await moveAddress(user);
  expect(await row()).toEqual([{ email, user_id: user.id }]);
});

test("of two accounts with one address, the second has it once the first is gone", async () => {
  const [team, name] = [await storeTeam(), uniqueName("twin")];
  const [first] = await sql`
    insert into auth.users (id, email, email_confirmed_at) values (gen_random_uuid(), ${`${name}@bücher.example`}, now())
    returning id`;
  const second = await createUser({ email: `${name}@xn--bcher-kva.example` });
  await deleteAccount(first);
  await signIn(second);
  await team.join("reader", second);
});
