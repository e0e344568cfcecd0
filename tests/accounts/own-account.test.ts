import { describe, expect, test } from "vitest";
import { publicClient } from "../../local/seed/accounts.ts";
import { createUser, signIn, type User } from "../support/accounts.ts";
import { createKey, withKey } from "../support/api-keys.ts";
import { call } from "../support/call.ts";
import { asStaff, openApp } from "../support/embedded.ts";
import { sql, stack } from "../support/stack.ts";
import { editorRole, KINDS, organizationTeam, outcome, race, storeTeam } from "../support/teams.ts";

const NOTHING = { stores: [], organizations: [] };
const SIGNED_OUT = "401 AUTHENTICATION_REQUIRED";
const STILL_OWNS = "409 OWNER_REQUIRED";

const account = async (user: User) => (await call("account_get", {}, { user })).body;
const rename = (user: User, name: unknown) => call("account_rename", { name }, { user });
const remove = (user: User) => call("account_delete", {}, { user });

describe("a name", () => {
  test("is trimmed, is the caller's alone, and is shown to their team", async () => {
    const team = await storeTeam();
    const member = await team.join("reader");
    expect(await account(member)).toMatchObject({ email: member.email, name: null, owned: NOTHING });
    expect((await rename(member, "  Zoë O'Neill 李 ")).body.name).toBe("Zoë O'Neill 李");
    expect((await account(member)).name).toBe("Zoë O'Neill 李");
    expect((await account(team.owner)).name).toBeNull();
    expect(await team.members()).toContainEqual(
      expect.objectContaining({ email: member.email, name: "Zoë O'Neill 李" }),
    );
  });

  test("is one line of 1 to 120 characters", async () => {
    const user = await createUser();
    const longest = "n".repeat(120);
    expect(await outcome(rename(user, longest))).toBe("200");
    for (const name of ["", "  ", `${longest}n`, "two\nlines", "nul\0", "\ud800", null, 7, undefined]) {
      expect((await rename(user, name)).body.reason, JSON.stringify(name)).toBe("VALIDATION_ERROR");
    }
    expect((await account(user)).name).toBe(longest);
  });
});

describe("deleting an account", () => {
  test("is refused, with the list, until each store and organization is handed over", async () => {
    const store = await storeTeam();
    const { owner } = store;
    const agency = await organizationTeam({ owner });
    const owned = {
      stores: [{ shopify_domain: store.shop.domain, name: expect.any(String) }],
      organizations: [{ slug: agency.slug, name: "Agency" }],
    };
    expect((await account(owner)).owned).toEqual(owned);
    const refusal = await remove(owner);
    expect(await outcome(refusal)).toBe(STILL_OWNS);
    expect(refusal.body.details.owned).toEqual(owned);

    const heir = await store.join("admin");
    await store.transfer(owner, heir.email);
    expect(await outcome(remove(owner))).toBe(STILL_OWNS);
    await agency.send("organization_delete", owner);
    expect(await outcome(remove(owner))).toBe("200");
    expect(await store.roles(heir)).toEqual({ [heir.email]: "owner" });
  });

  test("a disconnected store blocks it only while it has another member", async () => {
    const team = await storeTeam();
    const member = await team.join("reader");
    expect(await outcome(team.send("store_disconnect", team.owner))).toBe("200");
    expect(await outcome(remove(team.owner))).toBe(STILL_OWNS);

    await team.remove(team.owner, member.email);
    expect((await account(team.owner)).owned).toEqual(NOTHING);
    expect(await outcome(remove(team.owner))).toBe("200");
    expect(await sql`select owner_id from stores where domain = ${team.domain}`).toEqual([{ owner_id: null }]);
  });

  test("ends its roles, keys and sessions, and a new account at the address gets none of them", async () => {
    const store = await storeTeam();
    const agency = await organizationTeam();
    const user = store.owner;
    const heir = await store.join("admin");
    await agency.join("admin", user);
    await rename(user, "Leaver");
    const key = withKey((await createKey(store)).text);
    await store.transfer(user, heir.email);
    const useKey = () => call("kustomizer_shopify_definition_list", { domain: store.domain }, key);
    const phone = await signIn(user);
    expect((await useKey()).status).toBe(200);

    expect(await outcome(remove(user))).toBe("200");
    expect((await useKey()).status).toBe(401);
    for (const token of [user.token, phone.token]) expect(await outcome(remove({ ...user, token }))).toBe(SIGNED_OUT);
    expect((await phone.auth.refreshSession()).data.session).toBeNull();
    expect((await publicClient(stack).auth.signInWithPassword(user)).error?.code).toBe("invalid_credentials");
    expect(await store.roles(heir)).toEqual({ [heir.email]: "owner" });
    expect(await agency.roles()).toEqual({ [agency.owner.email]: "owner" });

    const again = await createUser({ email: user.email });
    expect((await account(again)).name).toBeNull();
    expect(await editorRole(again, store.domain)).toBe(await editorRole(await createUser(), store.domain));
  });

  test.each(KINDS)("racing a transfer of %s leaves it with an owner, whichever comes first", async (_, makeTeam) => {
    for (const first of ["transfer", "deletion"]) {
      const team = await makeTeam();
      const heir = await team.join("admin");
      const requests = { transfer: () => team.transfer(team.owner, heir.email), deletion: () => remove(heir) };
      // Postgres serves waiters in order, so the second starts only once the first is waiting.
      const waiting = () => sql`select from pg_locks where not granted`;
      const inTurn = (name: string) => async () => {
        if (name !== first) await expect.poll(waiting).not.toHaveLength(0);
        return requests[name]();
      };
      const [transfer, deletion] = await race(team, [inTurn("transfer"), inTurn("deletion")]);
      expect([transfer === "200", deletion]).toEqual(deletion === "200" ? [false, "200"] : [true, STILL_OWNS]);
      const owner = deletion === "200" ? team.owner : heir;
      expect((await team.roles(owner))[owner.email]).toBe("owner");
    }
  });
});

test("an ID token, an API key, the service key and a visitor cannot use an account's functions", async () => {
  const team = await storeTeam();
  await openApp(team.shop);
  const callers = [
    await asStaff(team.shop),
    withKey((await createKey(team)).text),
    { headers: { apikey: stack.secret_key } },
    {},
  ];
  for (const name of ["account_get", "account_rename", "account_delete"]) {
    for (const caller of callers) {
      const body = name === "account_rename" ? { name: "Intruder" } : {};
      expect(await outcome(call(name, body, caller)), name).toBe(SIGNED_OUT);
    }
  }
  expect((await account(team.owner)).name).not.toBe("Intruder");
});
