import * as z from "zod";
import { normalizeEmail } from "../../api/email-address.ts";
import { asName } from "../../api/fields.ts";
import { rpc } from "../../platform/database/rpc.ts";
import type { Grant } from "../../shopify/grants.ts";

const DAY_SECONDS = 24 * 3600;
/** For an unverified email, so that a person who goes and verifies it is soon asked about again. */
const BRIEF_SECONDS = 60;

interface OnlineGrant extends Pick<Grant, "expires_in"> {
  associated_user: NonNullable<Grant["associated_user"]>;
}

/** Keeps who an online token was for, until that token expires. Says whether their shop's store is connected. */
export function rememberStaff(shop: string, grant: OnlineGrant, askedAt: Date): Promise<boolean> {
  const user = grant.associated_user;
  const email = user.email_verified ? normalizeEmail(user.email ?? "") : undefined;
  const name = asName(`${user.first_name ?? ""} ${user.last_name ?? ""}`);
  const seconds = Math.min(grant.expires_in ?? BRIEF_SECONDS, email ? DAY_SECONDS : BRIEF_SECONDS);
  return rpc(
    "remember_staff",
    {
      p_staff: {
        shopify_domain: shop,
        staff_id: String(user.id),
        email,
        name,
        account_owner: user.account_owner === true,
      },
      p_asked_at: askedAt.toISOString(),
      p_seconds: Math.floor(seconds),
    },
    z.boolean(),
  );
}
