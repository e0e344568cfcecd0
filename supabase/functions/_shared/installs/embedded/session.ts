import * as z from "zod";
import { memberStatus, role } from "../../api/fields.ts";
import { optionalCredentials } from "../../credentials/credentials.ts";

/** A staff member's store, and their place in it. `internal.describe_session` makes it. */
export const session = z.object({
  domain: z.string(),
  shopify_domain: z.string(),
  name: z.string(),
  is_owned: z.boolean(),
  email: z.string().nullable(),
  role: role.nullable(),
  status: memberStatus.nullable(),
  credentials: optionalCredentials,
  held: z.boolean(),
  is_owed_key: z.boolean(),
  is_account_owner: z.boolean(),
});

export type Session = z.infer<typeof session>;

export function canTakeOver({ is_account_owner, email, held, role }: Session): boolean {
  return is_account_owner && email !== null && (held || role !== "owner");
}

/** For a person who is not an active member. */
export function howToGetAccess(found: Session): string {
  const { email, is_owned, status } = found;
  if (!email) {
    return "Shopify has not verified your email. Verify it in your Shopify account, and open this app again. Unless the store is yours, also ask its owner for an invitation.";
  }
  if (canTakeOver(found)) {
    const offer = "You are not on this store's team. As the shop's account owner you can take the store over";
    return is_owned ? `${offer}, or ask its owner for an invitation.` : `${offer}.`;
  }
  if (!is_owned) {
    return `This store has no owner in Kustomizer yet. Ask the shop's account owner to open this app, and then to send an invitation to ${email}.`;
  }
  return status === "pending"
    ? `Accept the invitation that was sent to ${email}, or ask the store's owner for a new one.`
    : `You are not on this store's team. Ask its owner for an invitation to ${email}.`;
}
