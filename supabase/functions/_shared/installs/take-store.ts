import * as z from "zod";
import type { storeClaim } from "../api/installs/connect.ts";
import type { storeTakeOver } from "../api/installs/embedded.ts";
import { deliverSoon, dueConnections } from "../partners/deliver-soon.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller, StaffCaller } from "../platform/http/caller.ts";
import { inBackground } from "../platform/runtime/background.ts";
import { fetchOwnGrant, saveOwnGrant } from "./embedded/provision-store.ts";
import { session } from "./embedded/session.ts";
import { sendOwnerMails } from "./owner-mail/send-due.ts";
import { identifyStaff } from "./staff/identify-staff.ts";

/** What `internal.take_store` gives. */
const taken = z.object({ domain: z.string(), shopify_domain: z.string() });
const takenOver = taken.extend({ needs_token: z.boolean() });

type Taken = z.infer<typeof taken>;

export async function takeOver(
  caller: StaffCaller,
  { keep_team, shown }: z.output<typeof storeTakeOver.body>,
): Promise<{ domain: string }> {
  // Afresh, since a seller may still be staff, and remembered as the account owner.
  await identifyStaff(caller);
  // The seller's token is dropped only once its replacement is in hand.
  const offer = (await rpcAs(caller, "get_session", {}, session.nullable()))?.take_over;
  const grant = offer?.replaces_token ? await fetchOwnGrant(caller) : undefined;
  const args = { p_keep_team: keep_team, p_shown: shown ?? undefined };
  const store = await rpcAs(caller, "take_over_store", args, takenOver);
  const answer = announce(store, keep_team);
  if (store.needs_token) await saveOwnGrant(caller, grant ?? (await fetchOwnGrant(caller)));
  return answer;
}

export async function redeemClaim(
  caller: Caller,
  { claim_token, keep_team, shown }: z.output<typeof storeClaim.body>,
): Promise<{ domain: string }> {
  const choice = { p_keep_team: keep_team ?? undefined, p_shown: shown ?? undefined };
  const args = { p_token_hash: sha256Hex(claim_token), p_redeem: true, ...choice };
  return announce(await rpcAs(caller, "claim_store", args, taken), choice.p_keep_team);
}

function announce({ domain, shopify_domain }: Taken, keepsTeam: boolean | undefined): { domain: string } {
  inBackground("owner_mail", sendOwnerMails(shopify_domain));
  if (keepsTeam === false) void deliverSoon(dueConnections(domain));
  return { domain };
}
