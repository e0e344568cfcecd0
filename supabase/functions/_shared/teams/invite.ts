import * as z from "zod";
import type { inviteStoreUser } from "../api/teams/members.ts";
import { randomHex, sha256Hex } from "../platform/crypto/digest.ts";
import { idempotencyOf } from "../platform/database/idempotency.ts";
import { nothing, rpc, rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { sendMail } from "../platform/mail/send-mail.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { waitForTurn } from "../platform/runtime/wait-for-turn.ts";
import { settings } from "../platform/settings/settings.ts";
import { invitationMail, mailedInvitation } from "./invitation-mail.ts";
import { type NamedTeam, teamKey } from "./team-key.ts";

const TOKEN_BYTES = 32;
/** Past the time for which the database takes a mail to be under way. */
const MAX_WAIT_MS = 30_000;

const created = mailedInvitation.extend({
  may_mail: z.boolean(),
  earlier_mail: z.enum(["sending", "sent"]).optional(),
});

export async function invite(
  caller: Caller,
  request: NamedTeam & Omit<z.output<typeof inviteStoreUser.body>, "domain">,
): Promise<z.infer<typeof inviteStoreUser.answer>> {
  const token = randomHex(TOKEN_BYTES);
  // First, so that a missing setting fails the request before an earlier link is replaced.
  const acceptUrl = `${settings.portalUrl}/invite/${token}`;
  const args = {
    p_team: teamKey(request),
    p_email: request.email,
    p_role: request.role,
    p_token_hash: sha256Hex(token),
    p_replaces: request.replaces ?? undefined,
    p_shown: request.shown ?? {},
    p_idempotency: idempotencyOf("invitation", request),
  };
  const invited = await waitForTurn("invitation's mail", MAX_WAIT_MS, async () => {
    const found = await rpcAs(caller, "invite_member", args, created);
    return found.earlier_mail === "sending" ? undefined : found;
  });
  const answer = { invitation: invited.invitation, token, accept_url: acceptUrl };
  if (!invited.may_mail) return { ...answer, mail: invited.earlier_mail ? "sent" : "limit_reached" };

  const mail = await sendMail(invitationMail(invited, acceptUrl));
  if (args.p_idempotency) {
    // If this fails, a repeat mails again.
    const outcome = { p_token_hash: args.p_token_hash, p_was_sent: mail === "sent" };
    await rpc("finish_invitation_mail", outcome, nothing).catch((error) => logFailure("invitation_mail", error));
  }
  return { ...answer, mail };
}
