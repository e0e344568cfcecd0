import * as z from "zod";
import { normalizeDomain } from "../api/domain-name.ts";
import { normalizeEmail } from "../api/email-address.ts";
import { asName, memberStatus, role } from "../api/fields.ts";
import type { Inheritance, Member } from "../stores/save-store.ts";

const STATUSES_BY_ACCESS = ["removed", "pending", "active"];
const ROLES_BY_ACCESS = ["reader", "admin", "owner"];

const typed = z.string().nullable();
const userRow = z.object({ email: typed, invited_by: typed, role: typed, status: typed, changed_at: typed });

/** One shop's rows in the legacy tables, as people typed them. `internal.legacy_rows` makes it. */
export const legacyRows = z.object({
  shopify_domain: typed,
  store_id: typed,
  connected: z.boolean(),
  /** Oldest first. `allowed_domains` has only those that `internal.legacy_aliases` lets through. */
  shops: z.array(z.object({ id: z.string(), name: typed, owner_email: typed, allowed_domains: z.array(z.string()) })),
  /** Newest first, as are the tokens. */
  users: z.array(userRow),
  tokens: z.array(z.object({ ciphertext: z.string(), iv: z.string(), changed_at: typed })),
});

export type LegacyRows = z.infer<typeof legacyRows>;

/** A store has one owner, so any other owners are admins among its `members`. */
export interface LegacyShop extends Inheritance {
  owner: { email: string; source: "shops" | "v_legacy_store_users" } | undefined;
}

export function readLegacyShop({ shops, users }: LegacyRows): LegacyShop {
  const owners = shops.flatMap((shop) => normalizeEmail(shop.owner_email ?? "") ?? []);
  const [named] = owners;
  const members = readMembers(users);
  const listed = members.findLast((member) => member.role === "owner" && member.status === "active")?.email;
  const unlisted = [...new Set(owners)]
    .filter((email) => !members.some((member) => member.email === email))
    .map((email): Member => ({ email, role: "owner", status: "active", invited_by: undefined }));
  return {
    name: shops.map((shop) => asName(shop.name)).find(Boolean),
    domains: shops.flatMap((shop) => shop.allowed_domains).flatMap((text) => normalizeDomain(text) ?? []),
    owner: named
      ? { email: named, source: "shops" }
      : listed
        ? { email: listed, source: "v_legacy_store_users" }
        : undefined,
    members: [...members, ...unlisted].map((member) =>
      member.role === "owner" ? { ...member, role: "admin" } : member,
    ),
  };
}

/** Of several rows for one person the newest counts. Where the times cannot tell, that which grants least does. */
function readMembers(rows: z.infer<typeof userRow>[]): Member[] {
  const chosen = new Map<string, { member: Member; changedAt: string | null }>();
  for (const row of rows) {
    const email = normalizeEmail(row.email ?? "");
    if (!email) continue;
    const member: Member = {
      email,
      role: role.catch("reader").parse(row.role?.trim().toLowerCase()),
      status: memberStatus.catch("pending").parse(row.status?.trim().toLowerCase()),
      invited_by: normalizeEmail(row.invited_by ?? ""),
    };
    const other = chosen.get(email);
    const mayBeAsNew = row.changed_at === null || row.changed_at === other?.changedAt;
    if (!other || (mayBeAsNew && access(member) < access(other.member))) {
      chosen.set(email, { member, changedAt: row.changed_at });
    }
  }
  return [...chosen.values()].map(({ member }) => member);
}

function access(member: Member): number {
  return STATUSES_BY_ACCESS.indexOf(member.status) * ROLES_BY_ACCESS.length + ROLES_BY_ACCESS.indexOf(member.role);
}
