// Version 2 stored a removal, leaving and a revoked invitation alike. Its own SQL makes such rows here.
import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pushMigrationsOf } from "../../scripts/release/push-migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { createScratchDatabase } from "../support/scratch-database.ts";

const database = await createScratchDatabase();
const { sql } = database;
afterAll(database.drop);

const STORE = { spellings: ["north.myshopify.com"] };
const [WITH_STORE, WITHOUT_STORE] = [{ slug: "group" }, { slug: "agency" }];

/** What happened at an address, and whether an admin who moves there stays one. */
const CASES: [team: object, history: string, staysAdmin: boolean][] = [
  [STORE, "invited, ended", true],
  [STORE, "invited, joined, ended", false],
  [STORE, "invited, joined, left", true],
  [STORE, "invited, joined, ended, invited", false],
  [STORE, "invited, joined, ended, invited, ended", false],
  [STORE, "invited, ended, unlogged", false],
  [WITH_STORE, "invited, ended", true],
  [WITH_STORE, "invited, joined, left", true],
  [WITH_STORE, "invited, joined, ended, invited, ended", false],
  [WITHOUT_STORE, "invited, ended", true],
  [WITHOUT_STORE, "invited, joined, ended", false],
];

const at = (name: string) => `${name}@brand.example`;
const signUp = (name: string) =>
  sql`insert into auth.users (id, email, email_confirmed_at) values (${randomUUID()}, ${at(name)}, now())`;
const move = (name: string, to: string) => sql`update auth.users set email = ${at(to)} where email = ${at(name)}`;

async function rpc(by: string, name: string, ...values: unknown[]) {
  const [{ id }] = await sql`select id from auth.users where email = ${at(by)}`;
  const all = [{ kind: "user", user_id: id, rate_limit: 1000 }, ...values];
  const [{ answer }] = await sql(`select public.${name}(${all.map((_, index) => `$${index + 1}`)}) as answer`, all);
  return answer;
}

async function play(team: object, name: string, history: string) {
  const token = randomUUID();
  const moves = {
    invited: () => rpc("boss", "invite_member", team, at(name), "admin", token),
    joined: () => rpc(name, "open_invitation", true, token),
    ended: () => rpc("boss", "remove_member", team, at(name)),
    left: () => rpc(name, "remove_member", team, at(name)),
  };
  await signUp(name);
  for (const each of history.replace(", unlogged", "").split(", ")) expect(await moves[each]()).toHaveProperty("data");
  if (!history.endsWith("unlogged")) return;
  await sql(`
    set local kustomizer.prune_activity_before = 'infinity';
    delete from store_activity where details ->> 'email' = '${at(name)}'`);
}

beforeAll(async () => {
  await pushMigrationsOf(recordedReleases()[1], database.url);
  for (const name of ["boss", "mover", "leaver"]) await signUp(name);
  const members = ["mover", "leaver"].map((name) => ({ email: at(name), role: "reader", status: "active" }));
  const store = { source: "legacy", shop_domains: STORE.spellings, owner_email: at("boss"), actor_kind: "operator" };
  await sql`select public.save_store(${{ id: randomUUID(), ...store, members }})`;
  await move("mover", "moved");
  await sql`delete from auth.users where email = ${at("leaver")}`;

  for (const { slug } of [WITH_STORE, WITHOUT_STORE]) await rpc("boss", "create_organization", slug, slug);
  await rpc("boss", "add_organization_store", WITH_STORE, STORE.spellings);
  for (const [index, [team, history]] of CASES.entries()) {
    await play(team, `old${index}`, "invited, joined");
    await play(team, `new${index}`, history);
  }
  await database.migrate();
  // Only a person with no account can be merged into another.
  await sql`update users set auth_user_id = null where email like 'new%'`;
  await sql`delete from auth.users where email like 'new%'`;
});

test.each(CASES.map((each, index) => [...each, index] as const))(
  "on %j, an admin moves to an address that was %s, and stays: %s",
  async (team, _, staysAdmin, index) => {
    await move(`old${index}`, `new${index}`);
    expect((await rpc(`new${index}`, "list_team", team, 0, 1)).data?.role).toBe(staysAdmin ? "admin" : undefined);
  },
);

test("an address that an import had seen, and that was given up since, does not mean its next holder", async () => {
  for (const name of ["mover", "leaver"]) await signUp(name);
  const meant = (name: string) => sql`select internal.email_of(internal.legacy_person_at(${at(name)})) as email`;
  expect([await meant("mover"), await meant("leaver"), await meant("boss")].flat()).toEqual([
    { email: at("moved") },
    { email: null },
    { email: at("boss") },
  ]);
});
