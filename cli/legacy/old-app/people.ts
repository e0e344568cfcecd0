import type { z } from "zod";
import { normalizeEmail } from "../../../supabase/functions/_shared/api/email-address.ts";
import { asName, tier } from "../../../supabase/functions/_shared/api/fields.ts";
import type { OldTables } from "./read-tables.ts";
import { quoted, type RowProblem, rowProblem } from "./row-problem.ts";
import { asExpiry, asKey } from "./values.ts";

const SET_BY_HAND = "Set it with `license set`.";

interface License {
  tier: z.infer<typeof tier>;
  expires_at: string | null;
}

export interface Person {
  email: string;
  name: string | undefined;
  license: License | undefined;
}

/** The old app's users who have a licence or a shop, each once. */
export function peopleOf(old: OldTables): { people: Person[]; problems: RowProblem[] } {
  const problems: RowProblem[] = [];
  const licenses = licensesOf(old, problems);
  const people = new Map<string, Person>();
  for (const user of old.users) {
    const [email, key] = [normalizeEmail(user.email ?? ""), asKey(user.license_id)];
    if (!email) {
      problems.push(rowProblem("users", user, "This is no email address. It is left out."));
      continue;
    }
    if (key && !licenses.has(key))
      problems.push(rowProblem("users", user, `No licence that can be read has this id. ${SET_BY_HAND}`));
    const known = people.get(email);
    const name = known?.name ?? asName(`${user.name ?? ""} ${user.lastname ?? ""}`);
    people.set(email, { email, name, license: better(known?.license, licenses.get(key ?? "")) });
  }

  const held = new Set(old.users.map((user) => asKey(user.license_id)));
  for (const license of old.licenses.filter(
    ({ license_id }) => licenses.has(asKey(license_id) ?? "") && !held.has(asKey(license_id)),
  )) {
    problems.push(rowProblem("licenses", license, "No user has it. It is left out."));
  }
  const typedOnTeams = [...old.shops.map((shop) => shop.owner_email), ...old.shop_users.map((member) => member.email)];
  const onTeams = new Set(typedOnTeams.map((typed) => normalizeEmail(typed ?? "")));
  return {
    people: [...people.values()].filter(({ email, name, license }) => license || (name && onTeams.has(email))),
    problems,
  };
}

function licensesOf(old: OldTables, problems: RowProblem[]): Map<string, License | undefined> {
  const licenses = new Map<string, License | undefined>();
  for (const row of old.licenses) {
    const [key, expires_at] = [asKey(row.license_id), asExpiry(row.expires_at)];
    if (!key || expires_at === undefined) {
      const fault = key ? `The expiry ${quoted(row.expires_at)} is no date such as 2027-06-30.` : "It has no id.";
      problems.push(rowProblem("licenses", row, `${fault} It is left out.`));
      continue;
    }
    const known = tier.safeParse(row.tier?.trim().toLowerCase()).data;
    if (!known)
      problems.push(
        rowProblem("licenses", row, `The tier ${quoted(row.tier)} is taken as starter, with its own expiry.`),
      );
    licenses.set(key, better(licenses.get(key), { tier: known ?? "starter", expires_at }));
  }
  return licenses;
}

/** The one that lasts longer, or else the higher: someone who has renewed may have both. */
function better(one: License | undefined, other: License | undefined): License | undefined {
  if (!one || !other) return one ?? other;
  const end = ({ expires_at }: License): number => (expires_at ? Date.parse(expires_at) : Number.MAX_SAFE_INTEGER);
  return (end(other) - end(one) || tier.options.indexOf(other.tier) - tier.options.indexOf(one.tier)) > 0 ? other : one;
}
