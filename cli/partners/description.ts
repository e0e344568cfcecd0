import { z } from "zod";
import { table } from "../terminal.ts";

/** What `internal.describe_partner` gives. */
export const described = z.object({
  partner_id: z.string(),
  name: z.string(),
  email: z.string(),
  active: z.boolean(),
  auth_mode: z.string(),
  connect_mode: z.string(),
  permission: z.string(),
  base_url: z.string(),
  connect_path: z.string(),
  verify_path: z.string(),
  approved_path: z.string(),
  disconnect_path: z.string(),
  sync_path: z.string().nullable(),
  syncs_deletions: z.boolean(),
  has_logo: z.boolean(),
  connections: z.int(),
  failing_connections: z.int(),
});

type Described = z.infer<typeof described>;

export function showPartner({ partner }: { partner: Described }): string {
  return table([
    ["Partner", `${partner.partner_id} (${partner.active ? "active" : "deactivated"})`],
    ["Name", partner.name],
    ["Contact", partner.email],
    ["Auth", partner.auth_mode],
    ["Connect mode", partner.connect_mode],
    ["Permission", partner.permission],
    ["Base URL", partner.base_url],
    ["Paths", [partner.connect_path, partner.verify_path, partner.approved_path, partner.disconnect_path].join(" ")],
    ["Sync path", partner.sync_path ?? "none"],
    ["Sync deletions", partner.syncs_deletions ? "yes" : "no"],
    ["Logo", partner.has_logo ? "yes" : "none"],
    ["Stores", `${partner.connections} connected, ${partner.failing_connections} with failing deliveries`],
  ]);
}

export function showPartners({ partners }: { partners: Described[] }): string {
  if (partners.length === 0) return "There are no partners. `partner add` makes one.";
  return table([
    ["Id", "Name", "State", "Auth", "Connect", "Permission", "Stores", "Failing", "Base URL"],
    ...partners.map((each) => [
      each.partner_id,
      each.name,
      each.active ? "active" : "deactivated",
      each.auth_mode,
      each.connect_mode,
      each.permission,
      String(each.connections),
      String(each.failing_connections),
      each.base_url,
    ]),
  ]);
}

export function showSecret({ partner_id, secret }: { partner_id: string; secret: string }): string {
  const credentials = table([
    ["Partner id", partner_id],
    ["Secret", secret],
  ]);
  return `${credentials}\n\nThe secret is not shown again. In HMAC mode it is the signing key.`;
}
