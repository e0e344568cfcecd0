import * as z from "zod";
import type { Role } from "../api/fields.ts";
import type { inviteStoreUser } from "../api/teams/members.ts";
import { randomHex, sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { sendMail } from "../platform/mail/send-mail.ts";
import { settings } from "../platform/settings/settings.ts";
import { invitationMail, mailedInvitation } from "./invitation-mail.ts";
import { type NamedTeam, teamKey } from "./team-key.ts";

const TOKEN_BYTES = 32;

const created = mailedInvitation.extend({ may_mail: z.boolean() });

export async function invite(
  caller: Caller,
  request: NamedTeam & { email: string; role: Role },
): Promise<z.infer<typeof inviteStoreUser.answer>> {
  const token = randomHex(TOKEN_BYTES);
  // First, so that a missing setting fails the request before an earlier link is replaced.
  const acceptUrl = `${settings.portalUrl}/invite/${token}`;
  const invited = await rpcAs(
    caller,
    "invite_member",
    { p_team: teamKey(request), p_email: request.email, p_role: request.role, p_token_hash: sha256Hex(token) },
    created,
  );
  const mail = invited.may_mail ? await sendMail(invitationMail(invited, acceptUrl)) : "limit_reached";
  return { invitation: invited.invitation, token, accept_url: acceptUrl, mail };
}
