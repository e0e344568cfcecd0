import { credentialHeaders } from "../../../client/credential.ts";
import { send } from "../../../client/send.ts";
import type { Answer } from "../backend/api.ts";
import { accessToken } from "../backend/auth.ts";

/** The unowned or held store that this browser installed. The proof is a cookie that only the server can read. */
export type Claim = Answer<"store_claim_get">;

export async function readClaim(): Promise<Claim | null> {
  return (await callClaimRoute<{ claim: Claim | null }>("GET")).claim;
}

/** Another tab's install may have replaced the cookie, so this says which claim was shown. */
export function redeemClaim(claim: Claim, keepTeam: boolean | undefined): Promise<Answer<"store_claim">> {
  const shown = { shopify_domain: claim.shopify_domain, digest: claim.take_over?.digest };
  return callClaimRoute("POST", { keep_team: keepTeam, shown });
}

export function dropClaim(): Promise<unknown> {
  return callClaimRoute("DELETE");
}

async function callClaimRoute<Success>(method: string, body?: object): Promise<Success> {
  const headers = { ...(await credentialHeaders({ userToken: accessToken })), "content-type": "application/json" };
  return send("/api/shopify/claim", { method, headers, body: JSON.stringify(body) });
}
