import { domainToASCII } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { sql } from "../support/stack.ts";
import { accept, outcome, storeTeam } from "../support/teams.ts";
import { uniqueName } from "../support/unique.ts";

test.each(["müller.example", "MÜLLER.example", "mu\u0308ller.example"])(
  "an invitation to someone at %s is for the account that a browser registers",
  async (domain) => {
    const [team, name] = [await storeTeam(), uniqueName("zoe")];
    const { token } = (await team.invite(team.owner, `${name}@${domain}`)).body;
    const user = await createUser({ email: `${name}@xn--mller-kva.example` });
    expect(await outcome(accept(user, token))).toBe("200");
    expect(await outcome(team.invite(team.owner, `${name}@${domain}`))).toBe("409 USER_ALREADY_MEMBER");
  },
);

test("Postgres spells an address's domain as Node does", async () => {
  const label = fc.string({ unit: fc.constantFrom(..."abcz019üÉñßøяЖω例え한😀"), minLength: 1, maxLength: 14 });
  const domains = fc.sample(fc.tuple(label, label), { seed: 13, numRuns: 500 }).map(([a, b]) => `${a}.${b}.example`);
  const rows = await sql`select internal.address_of('A@' || domain) from unnest(${domains}::text[]) as domain`;
  expect(rows.map((row) => row.address_of)).toEqual(domains.map((domain) => `a@${domainToASCII(domain)}`));
});
