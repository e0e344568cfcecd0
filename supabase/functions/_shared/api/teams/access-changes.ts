import * as z from "zod";
import { accountDelete } from "../accounts.ts";
import { storeKey } from "../api-keys.ts";
import { defineApi, MEMBER } from "../define.ts";
import { role } from "../fields.ts";
import { removeOrganizationUser, removeStoreUser, team, teamOwnershipTransfer, teamRoleSet } from "./members.ts";
import { organizationDelete, organizationStoreRemove } from "./organizations.ts";

const change = z.discriminatedUnion(
  "operation",
  [
    removeStoreUser.body.safeExtend({ operation: z.literal(removeStoreUser.name) }),
    removeOrganizationUser.body.safeExtend({ operation: z.literal(removeOrganizationUser.name) }),
    teamRoleSet.body.safeExtend({ operation: z.literal(teamRoleSet.name) }),
    teamOwnershipTransfer.body.safeExtend({ operation: z.literal(teamOwnershipTransfer.name) }),
    organizationStoreRemove.body.safeExtend({ operation: z.literal(organizationStoreRemove.name) }),
    organizationDelete.body.safeExtend({ operation: z.literal(organizationDelete.name) }),
    accountDelete.body.safeExtend({ operation: z.literal(accountDelete.name) }),
  ],
  { error: "must name an operation that changes access" },
);

export type AccessChange = z.output<typeof change>;

function effect<State extends z.ZodType>(
  state: State,
): z.ZodObject<{ team: typeof team; before: z.ZodNullable<State>; after: z.ZodNullable<State> }> {
  return z.object({ team, before: state.nullable(), after: state.nullable() });
}

const effects = z.object({
  roles: z
    .array(
      effect(role).extend({
        email: z.string(),
        is_you: z.boolean(),
        is_inherited: z
          .boolean()
          .describe("Whether the role, or else the one that ends, comes through the organization."),
      }),
    )
    .describe("A person's best role, their own or through an organization."),
  invitations: z.array(effect(role).extend({ email: z.string() })).describe("The role that a working link gives."),
  api_keys: z.array(effect(storeKey.shape.access).extend({ name: z.string() })),
  partners: z.array(effect(z.literal("active")).extend({ name: z.string() })),
  organizations: z.array(effect(z.string())).describe("The name of the organization that a store is in."),
  licenses: z.array(effect(z.enum(["active", "expired"]))).describe("The licence that a store uses."),
});

export const accessChangeGet = defineApi({
  name: "access_change_get",
  summary:
    "Says what an operation would do to access, and does nothing. It takes that operation's fields and refusals.",
  credentials: MEMBER,
  body: change,
  answer: z.object({
    effects: effects.describe("What changes, and what stays for the people concerned. Null stands for none."),
    digest: z.string().describe("Send it as shown.digest, and the operation does just this or is refused."),
  }),
});
