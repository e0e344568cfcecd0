import * as z from "zod";
import { invitation, team } from "../api/teams/members.ts";
import type { Mail } from "../platform/mail/send-mail.ts";

export const mailedInvitation = z.object({
  invitation,
  team,
  invited_by: z.string(),
  invited_by_name: z.string().nullable(),
});

export function invitationMail(
  { invitation, team, invited_by, invited_by_name }: z.infer<typeof mailedInvitation>,
  acceptUrl: string,
): Mail {
  // A name from the legacy tables may span lines, and could then pass for our own words.
  const name = team.name.replace(/[\s\p{Cc}]+/gu, " ");
  const sender = invited_by_name ? `${invited_by_name} (${invited_by})` : invited_by;
  const role = invitation.role === "admin" ? "an admin" : "a reader";
  const expiry = new Date(invitation.expires_at).toUTCString();
  return {
    to: invitation.email,
    subject: `You are invited to "${name}" on Kustomizer`,
    text: [
      `${sender} has invited you to the ${team.kind} "${name}" on Kustomizer, as ${role}.`,
      `To accept, open this link, and sign in or create an account as ${invitation.email}:`,
      acceptUrl,
      ...(team.kind === "store"
        ? ["If that is your address on the shop's staff, you need no account: open Kustomizer in its Shopify admin."]
        : []),
      `The link works once, until ${expiry}. If you did not expect it, you can ignore this email.`,
    ].join("\n\n"),
  };
}
