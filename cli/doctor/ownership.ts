import { z } from "zod";
import type { Database } from "../target/database.ts";
import { type Finding, someOf, warning } from "./finding.ts";

const UNSETTLED = [
  {
    what: "Stores on hold, since their shop may have changed hands",
    query: "select shopify_domain from public.store_shopify_credentials where is_held",
    fix: "Their owner or the shop's account owner can end that, as `kustomizer store transfer` does.",
  },
  {
    what: "Stores with a team and no owner, and so no licence",
    query: "select shopify_domain from public.stores as store where owner_id is null and internal.has_team(store)",
    fix: "The shop's account owner can take one by opening the app, or run `kustomizer store transfer`.",
  },
  {
    what: "Organizations with no owner",
    query: `select slug from public.organizations
      where not exists (select from public.organization_users where organization_id = id and role = 'owner')`,
    fix: "Run `kustomizer organization transfer`.",
  },
];

export async function checkOwnership(database: Database): Promise<Finding[]> {
  const list = (query: string): Promise<string[]> =>
    database.value(z.array(z.string()), `select array(${query} order by 1)`);
  const findings: Finding[] = [];
  for (const { what, query, fix } of UNSETTLED) {
    const names = await list(query);
    if (names.length > 0) findings.push(warning(`${what}: ${someOf(names)}.`, fix));
  }
  const doubts = await list("select message from internal.upgrade_doubts");
  const fix = "If that is wrong, invite them again, make a new key, or use `store transfer` or `license set`.";
  return [...findings, ...doubts.map((doubt) => warning(`An upgrade chose less access. ${doubt}`, fix))];
}
