import type { Answer, Body } from "../backend/api.ts";
import { fullName } from "../stores/store.ts";

/** How the functions name a team. */
export type TeamKey = { domain: string } | { organization: string };

export type Roster = Answer<"team_list">;
export type Member = Roster["members"][number];
export type Role = Member["role"];
export type GivenRole = Body<"team_role_set">["role"];

/** What each dialog about one member takes. */
export interface MemberDialogProps {
  teamKey: TeamKey;
  roster: Roster;
  member: Member;
  onClose(): void;
}

const RANKS: Role[] = ["reader", "admin", "owner"];

export const ROLE_LABELS: Record<Role, string> = { owner: "Owner", admin: "Admin", reader: "Reader" };
export const ROLE_PHRASES: Record<Role, string> = { owner: "the owner", admin: "an admin", reader: "a reader" };

export function outranks(role: Role, other: Role): boolean {
  return RANKS.indexOf(role) > RANKS.indexOf(other);
}

/** Anyone can take any name, so it never stands without the address. */
export function personText(name: string | null, email: string): string {
  return name ? `${name} (${email})` : email;
}

/** Names a member in a request, which is refused if their row is out of date. */
export function asShown({ email, status, role }: Member): { email: string; shown: Pick<Member, "status" | "role"> } {
  return { email, shown: { status, role } };
}

export function teamName(teamKey: TeamKey, { team: { name } }: Roster): string {
  return "domain" in teamKey ? fullName({ name, shopify_domain: teamKey.domain }) : name;
}
