import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { call } from "../support/call.ts";
import { sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { organizationTeam, outcome, storeTeam } from "../support/teams.ts";
import { uniqueEmail, uniqueName } from "../support/unique.ts";

function fillTeam(domain: string, count: number, status: string) {
  return sql`
    insert into store_users (store_id, email, role, status)
    select id, n || ${uniqueEmail()}, 'reader', ${status} from stores, generate_series(1, ${count}::int) as n
    where domain = ${domain}`;
}

test("one person owns 50 organizations at most, even when they ask all at once", async () => {
  const user = await createUser();
  const create = () => outcome(call("organization_create", { name: "Agency", slug: uniqueName("agency") }, { user }));
  const outcomes = await Promise.all(Array.from({ length: 53 }, create));
  expect(outcomes.sort()).toEqual([...Array(50).fill("200"), ...Array(3).fill("409 MAX_ORGANIZATIONS_REACHED")]);
});

test("a team has 1,000 members at most, with those invited", async () => {
  const team = await storeTeam();
  await fillTeam(team.domain, 998, "active");
  const last = uniqueEmail();
  expect(await outcome(team.invite(team.owner, last))).toBe("200");
  expect(await outcome(team.invite(team.owner, uniqueEmail()))).toBe("409 MAX_MEMBERS_REACHED");
  expect(await outcome(team.invite(team.owner, last))).toBe("200");
});

test("a team keeps its latest 1,000 removals", async () => {
  const team = await storeTeam();
  await fillTeam(team.domain, 1005, "removed");
  await team.invite(team.owner, uniqueEmail());
  const removed = await sql`
    select from store_users join stores on id = store_id where domain = ${team.domain} and status = 'removed'`;
  expect(removed).toHaveLength(1000);
});

test("an organization has 1,000 stores at most", async () => {
  const team = await organizationTeam();
  const [last, extra] = [await connectedStore({ owner: team.owner }), await connectedStore({ owner: team.owner })];
  await sql`
    with made as (
      insert into stores (domain, shopify_domain, name, organization_id)
      select shop, shop, shop, id
      from organizations, generate_series(1, 999) as n, concat(slug, '-', n, '.myshopify.com') as shop
      where slug = ${team.slug}
      returning id, domain
    ) insert into store_domains (store_id, domain) select * from made`;
  expect(await outcome(team.addStore(team.owner, last.domain))).toBe("200");
  expect(await outcome(team.addStore(team.owner, extra.domain))).toBe("409 MAX_STORES_REACHED");
  await sql`delete from stores where domain like ${`${team.slug}-%`}`;
});
