import * as z from "zod";
import { defineApi, MEMBER } from "../define.ts";
import { domain, email, idempotencyKey, noFields, role, timestamp, token } from "../fields.ts";
import { memberParts, shown, shownMemberAndEffects } from "../shown.ts";

const MAX_SLUG_LENGTH = 60;
const MAX_OFFSET = 1_000_000;

export const slug = z
  .string()
  .trim()
  .toLowerCase()
  .max(MAX_SLUG_LENGTH)
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, "must be letters and digits, with single hyphens between words")
  .describe("An organization's slug.");

export const paging = {
  offset: z.int().min(0).max(MAX_OFFSET).default(0),
  limit: z.int().min(1).max(100).default(25),
};

const givenRole = z.enum(["admin", "reader"]).describe("Nobody is given owner: ownership is transferred.");
const organizationRole = role
  .nullable()
  .describe("The role that the person has on this store through its organization, whatever happens to their own.");

const eitherTeam = { domain: domain.nullish(), organization: slug.nullish() };
const namesOneTeam = z.refine<{ domain?: string | null; organization?: string | null }>(
  (body) => !body.domain !== !body.organization,
  { path: ["domain"], message: "or organization is required, and not both" },
);

export const team = z.object({
  kind: z.enum(["store", "organization"]),
  name: z.string(),
  domain: z.string().nullable().describe("A store's."),
  slug: z.string().nullable().describe("An organization's."),
});

export const invitation = z.object({
  id: z.string(),
  email: z.string(),
  role,
  status: z.enum(["pending", "expired", "void"]).describe("void: its sender can no longer give this role."),
  expires_at: timestamp,
});

const invitee = {
  email,
  role: givenRole,
  replaces: email.nullish().describe("Another invited address, whose invitation ends if this one is made."),
  shown: shown(memberParts),
  idempotency_key: idempotencyKey,
};

const eitherInvitation = {
  token: token.nullish(),
  id: z.guid("must be the id of an invitation").nullish().describe("From invitation_list."),
};
const namesOneInvitation = z.refine<{ token?: string | null; id?: string | null }>((body) => !body.token !== !body.id, {
  path: ["token"],
  message: "or id is required, and not both",
});

const invited = z.object({
  invitation,
  token: z.string().describe("Shown only here."),
  accept_url: z.string(),
  mail: z
    .enum(["sent", "not_configured", "failed", "limit_reached"])
    .describe("Unless sent, pass the link on yourself."),
});

const receivedInvitation = z.object({
  id: z.string(),
  team,
  shopify_domain: z.string().nullable().describe("A store's."),
  role,
  invited_by: z.string(),
  invited_by_name: z.string().nullable(),
  expires_at: timestamp,
});

const member = z.object({
  email: z.string(),
  name: z.string().nullable().describe("Null until they have joined."),
  invited_by: z.string().nullable().describe("The inviter's address at the time."),
  invited_by_name: z.string().nullable().describe("Their name, while they are on the team."),
  invited_at: timestamp.nullable(),
  role,
  status: z.enum(["active", "pending"]),
  direct: z.boolean().describe("False for someone who is there only through the store's organization."),
  organization_role: organizationRole,
  is_you: z.boolean(),
  invitation: invitation.nullable(),
});

export const inviteStoreUser = defineApi({
  name: "invite_store_user",
  summary: "Invites an address to a store's team, replacing any earlier link. An admin may invite readers only.",
  credentials: MEMBER,
  body: z.object({ domain, ...invitee }),
  answer: invited,
});

export const inviteOrganizationUser = defineApi({
  name: "invite_organization_user",
  summary: "Invites an address to an organization, by the same rules as to a store.",
  credentials: ["user"],
  body: z.object({ organization: slug, ...invitee }),
  answer: invited,
});

export const invitationGet = defineApi({
  name: "invitation_get",
  summary: "Describes an invitation to the user whom it is for, without using it.",
  credentials: MEMBER,
  body: z.object({ token }),
  answer: receivedInvitation,
});

export const invitationList = defineApi({
  name: "invitation_list",
  summary: "Lists the newest 20 invitations that the caller can accept.",
  credentials: MEMBER,
  body: noFields,
  answer: z.object({ invitations: z.array(receivedInvitation) }),
});

export const invitationAccept = defineApi({
  name: "invitation_accept",
  summary: "Accepts an invitation, as the user with the invited address.",
  credentials: MEMBER,
  body: z.object({ ...eitherInvitation, shown: shown({ role }) }).check(namesOneInvitation),
  answer: receivedInvitation.pick({ team: true, shopify_domain: true, role: true }),
});

export const invitationDecline = defineApi({
  name: "invitation_decline",
  summary: "Ends an invitation, as the user with the invited address.",
  credentials: MEMBER,
  body: z.object(eitherInvitation).check(namesOneInvitation),
  answer: z.object({ team }),
});

export const removeStoreUser = defineApi({
  name: "remove_store_user",
  summary: "Removes a member of a store, or revokes their invitation. With the caller's own address, they leave.",
  credentials: MEMBER,
  body: z.object({ domain, email, shown: shownMemberAndEffects }),
  answer: z.object({ email: z.string(), organization_role: organizationRole }),
});

export const removeOrganizationUser = defineApi({
  name: "remove_organization_user",
  summary: "Removes a member of an organization, as of a store. The stores that they own leave with them.",
  credentials: ["user"],
  body: z.object({ organization: slug, email, shown: shownMemberAndEffects }),
  answer: z.object({ email: z.string() }),
});

export const teamList = defineApi({
  name: "team_list",
  summary: "Lists who has access to a store or an organization, and who is invited.",
  credentials: MEMBER,
  body: z.object({ ...eitherTeam, ...paging }).check(namesOneTeam),
  answer: z.object({
    team,
    role: role.describe("The caller's."),
    organization: z.object({ slug: z.string(), name: z.string() }).nullable().describe("The one that the store is in."),
    members: z.array(member),
    total: z.int(),
  }),
});

export const teamRoleSet = defineApi({
  name: "team_role_set",
  summary: "Changes the role of a member or an invitee of a store or an organization. For its owner.",
  credentials: MEMBER,
  body: z.object({ ...eitherTeam, email, role: givenRole, shown: shownMemberAndEffects }).check(namesOneTeam),
  answer: z.object({ email: z.string(), role, organization_role: organizationRole }),
});

export const teamOwnershipTransfer = defineApi({
  name: "team_ownership_transfer",
  summary: "Makes a member the owner of a store or an organization. For its owner, who becomes an admin.",
  credentials: MEMBER,
  body: z.object({ ...eitherTeam, email, shown: shownMemberAndEffects }).check(namesOneTeam),
  answer: z.object({ owner_email: z.string() }),
});
