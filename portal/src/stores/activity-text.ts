import { typeKey } from "../../../supabase/functions/_shared/api/content/entry-key.ts";
import type { Answer } from "../backend/api.ts";
import { personText } from "../teams/team.ts";

export type Activity = Answer<"store_activity_list">["activity"][number];

const ACTIONS: Record<string, string> = {
  "store.created": "Store created",
  "store.connected": "Connected to Shopify",
  "store.claimed": "Linked to its owner",
  "store.renamed": "Store renamed",
  "store.disconnected": "Disconnected from Shopify",
  "store.uninstalled": "App uninstalled on Shopify",
  "store.needs_reconnect": "Needs reconnecting, as Shopify refused our access",
  "store.scopes_changed": "Permissions changed on Shopify",
  "store.redacted": "Shop data erased at Shopify's request",
  "store.transferred": "Ownership transferred",
  "store.held": "Put on hold, as the shop may have changed hands",
  "store.confirmed": "Hold ended",
  "store.taken_over": "Taken over by a new owner",
  "domain.added": "Domain added",
  "domain.removed": "Domain removed",
  "domain.moved_away": "Domain moved to another shop",
  "domain.moved_here": "Domain moved here from another store",
  "license.changed": "Licence changed",
  "license.kept": "Licence kept, of two that its owner had",
  "invitation.created": "Invited to the team",
  "invitation.role_changed": "Invitation's role changed",
  "invitation.revoked": "Invitation revoked",
  "invitation.declined": "Invitation declined",
  "member.joined": "Joined the team",
  "member.role_changed": "Role changed",
  "member.left": "Left the team",
  "member.removed": "Removed from the team",
  "member.deleted": "Left the team, as their account was deleted",
  "organization.store_added": "Added to an organization",
  "organization.store_removed": "Taken out of its organization",
  "organization.transferred": "Organization's ownership transferred",
  "organization_member.joined": "Joined the organization",
  "organization_member.role_changed": "Role in the organization changed",
  "organization_member.left": "Left the organization",
  "organization_member.removed": "Removed from the organization",
  "organization_member.deleted": "Left the organization, as their account was deleted",
  "partner.requested": "An app asked to connect",
  "partner.connected": "App connected",
  "partner.rejected": "App's request rejected",
  "partner.disconnected": "App disconnected",
  "token.migrated": "Access upgraded to a token that renews itself",
  "privacy.request_received": "Privacy request received",
  "metaobject.saved": "Content saved",
  "metaobject.deleted": "Content deleted",
};

const STATUS_CHANGES: Record<string, string> = { ACTIVE: "Content published", DRAFT: "Content saved as a draft" };

const ACTORS: Record<Activity["actor_kind"], string> = {
  user: "A member",
  service: "The editor",
  staff: "Shopify staff account",
  api_key: "API key",
  partner: "App",
  shopify: "Shopify",
  operator: "Kustomizer support",
  system: "Kustomizer",
};

/** An action with no wording of its own is spelled out: `store.domain_changed` reads "Store domain changed". */
export function actionText({ action, details }: Activity): string {
  const statusChange = action === "metaobject.saved" && STATUS_CHANGES[String(details.status)];
  if (statusChange) return statusChange;
  return ACTIONS[action] ?? action.replace(/[._]/g, " ").replace(/^api|^\w/, (start) => start.toUpperCase());
}

/** What the action was about, from the details that mean something to a person. */
export function subjectText({ details }: Activity): string {
  const { from, to, type, handle, email, name, role, domain, keep_team } = details;
  const change = typeof from === "string" && (typeof to === "string" ? `from ${from} to ${to}` : `from ${from}`);
  const team = typeof keep_team === "boolean" && (keep_team ? "team kept" : "team removed");
  const ownType = typeof type === "string" && typeKey(type).replace("$app:", "");
  return [ownType, handle, email, name, role, domain, change, team]
    .filter((part) => typeof part === "string")
    .join(" · ");
}

export function actorText({
  actor,
  actor_kind: kind,
  actor_name,
}: Pick<Activity, "actor" | "actor_kind"> & { actor_name?: string | null }): string {
  if (!actor) return ACTORS[kind];
  if (actor_name) return personText(actor_name, actor);
  return kind === "api_key" || kind === "partner" ? `${ACTORS[kind]}: ${actor}` : actor;
}
