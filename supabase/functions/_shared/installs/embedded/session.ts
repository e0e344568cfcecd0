import * as z from "zod";
import { memberStatus, role } from "../../api/fields.ts";
import { howToStayOnePerson } from "../../api/installs/stay-one-person.ts";
import { takeOverOffer } from "../../api/installs/take-over.ts";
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
  take_over: takeOverOffer.nullable(),
});

export type Session = z.infer<typeof session>;

/** For a person who is not an active member. */
export function howToGetAccess({ email, is_owned, status, take_over }: Session): string {
  if (!email) {
    return "Shopify has not verified your email. Verify it in your Shopify account, and open this app again. Unless the store is yours, also ask its owner for an invitation.";
  }
  if (take_over?.owner_hint) {
    return `This store belongs to ${take_over.owner_hint}. ${howToStayOnePerson(email)} If it is not, ask them for an invitation, or take the store over as the shop's account owner.`;
  }
  if (take_over) return "You are not on this store's team. As the shop's account owner you can take the store over.";
  if (!is_owned) {
    return `This store has no owner in Kustomizer yet. Ask the shop's account owner to open this app, and then to send an invitation to ${email}.`;
  }
  return status === "pending"
    ? `Accept the invitation that was sent to ${email}, or ask the store's owner for a new one.`
    : `You are not on this store's team. Ask its owner for an invitation to ${email}.`;
}
