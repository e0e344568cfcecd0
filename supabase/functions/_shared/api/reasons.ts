/** Every reason that a function can fail with: its status, and what to tell a person unless more is known. */
export const REASONS = {
  INVALID_JSON: [400, "The body is not valid JSON. Send one JSON object, in UTF-8."],

  AUTHENTICATION_REQUIRED: [401, "The credential is missing, expired or revoked. Sign in again, or send a valid key."],
  INVALID_FINALIZE_SECRET: [401, "x-shopify-oauth-finalize-secret does not match SHOPIFY_OAUTH_FINALIZE_SECRET."],
  INVALID_WEBHOOK_HMAC: [401, "x-shopify-hmac-sha256 is missing, or is not a signature of this body."],

  INSUFFICIENT_PERMISSIONS: [403, "Your role does not allow this. Ask the owner."],
  MEMBER_NOT_ACTIVE: [403, "You are not an active member. Accept your invitation, or ask the owner for a new one."],
  LICENSE_EXPIRED: [403, "This store's licence is not active. Its owner needs to renew it."],
  INVITATION_FOR_ANOTHER_EMAIL: [403, "This invitation is for another address. Sign in with the one that was invited."],
  EMAIL_NOT_CONFIRMED: [403, "Confirm your email address first, with the link that we sent you."],

  STORE_NOT_FOUND: [404, "None of your stores has this domain. Check it, or ask the owner for an invitation."],
  ORGANIZATION_NOT_FOUND: [404, "None of your organizations has this slug. Check it, or ask for an invitation."],
  MEMBER_NOT_FOUND: [404, "Nobody on this team has that address. Check it, as they may have been removed already."],
  INVITATION_NOT_FOUND: [404, "This invitation has been used, revoked or replaced. Ask for a new one if you need it."],
  SHOPIFY_CREDENTIALS_NOT_FOUND: [404, "This store is disconnected. Install the app on Shopify to connect it."],
  API_KEY_NOT_FOUND: [404, "This store has no such API key. It may have been revoked already."],
  VERSION_NOT_FOUND: [404, "This store's history has no such version. It may have been pruned."],
  CLAIM_NOT_FOUND: [404, "This install has been linked already, or is over an hour old. Install the app again."],

  METHOD_NOT_ALLOWED: [405, "This function does not take that method. The Allow header lists those that it does."],

  SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED: [409, "This store's Shopify token no longer works. Reconnect it on Shopify."],
  CONTENT_CONFLICT: [
    409,
    "This entry has changed since you read it, so nothing was written. Start from what it is now.",
  ],
  MAX_API_KEYS_REACHED: [409, "This store has as many API keys as it may. Revoke one first."],
  INSUFFICIENT_CREDITS: [409, "This store has too few credits, and none were spent. Its owner can ask us for more."],
  IDEMPOTENCY_KEY_REUSED: [409, "This idempotency key was used for another request. Give each change its own key."],
  SHOP_ALREADY_CONNECTED: [409, "This Shopify shop belongs to another store. Ask its owner for an invitation."],
  USER_ALREADY_MEMBER: [409, "This person is a member already. Change their role instead."],
  MAX_INVITATIONS_REACHED: [
    409,
    "This team has 100 invitations waiting. Revoke some, or wait until they are accepted.",
  ],
  MAX_MEMBERS_REACHED: [409, "This team has 1,000 members and invitees. Remove some first."],
  MAX_ORGANIZATIONS_REACHED: [409, "You own 50 organizations. Delete or transfer one first."],
  MAX_STORES_REACHED: [409, "This organization has 1,000 stores. Take some out first."],
  MAX_DOMAINS_REACHED: [409, "This store has 20 added domains. Remove one first."],
  DOMAIN_AMBIGUOUS: [409, "Several of your stores have this name. Use the myshopify name."],
  OWNERSHIP_UNCONFIRMED: [
    409,
    "This store is on hold, because its shop may have changed hands. Its owner ends that by reconnecting it from the portal, or the shop's account owner by opening the app in Shopify.",
  ],
  CHANGED_SINCE_SHOWN: [409, "This has changed since it was shown, so nothing was done. Look at it again."],
  OWNER_REQUIRED: [409, "There must always be an owner. Transfer ownership to another member first."],
  ACCESS_THROUGH_ORGANIZATION: [409, "This access comes from the store's organization. Change or end it there."],
  ORGANIZATION_SLUG_TAKEN: [409, "Another organization has this slug. Choose a different one."],
  STORE_IN_ANOTHER_ORGANIZATION: [409, "This store is in another organization. Take it out there first."],

  INVITATION_EXPIRED: [410, "This invitation is over 7 days old. Ask for a new one."],

  PAYLOAD_TOO_LARGE: [413, "The body is larger than 4 MiB. Send less at a time."],

  VALIDATION_ERROR: [422, "Some fields are not valid."],
  INVALID_SHOPIFY_CREDENTIALS: [422, "Shopify does not accept this token for this shop. Check both, and try again."],
  SHOPIFY_SCOPES_MISSING: [422, "The shop has not granted every permission that we need. Reconnect, and grant them."],
  SHOPIFY_USER_ERRORS: [422, "Shopify refused the values. userErrors says why."],

  RATE_LIMIT_EXCEEDED: [429, "Too many requests in one minute. Try again after the seconds in Retry-After."],
  SHOPIFY_THROTTLED: [429, "Shopify is limiting this shop's requests. Try again after the seconds in Retry-After."],

  SHOPIFY_UNAVAILABLE: [502, "Shopify did not answer properly. Try again in a moment."],
  SHOPIFY_SHOP_UNAVAILABLE: [502, "Shopify says that this shop is frozen, locked or closed. Check its Shopify admin."],
  SERVICE_UNAVAILABLE: [503, "Something failed on our side. Try again in a moment."],

  PARTNER_NOT_FOUND: [404, "No active partner has this id."],
  PARTNER_REQUEST_NOT_FOUND: [409, "This partner has no request waiting. Someone may have answered it already."],
  ALREADY_CONNECTED: [409, "This partner is connected to this store already. To connect afresh, disconnect first."],
  NOT_CONNECTED: [409, "This partner is not connected to this store."],
  PARTNER_REQUEST_EXPIRED: [410, "This request is over 30 days old. Connect the partner, or have it ask again."],
  PARTNER_UNREACHABLE: [502, "The partner did not answer properly. Try again in a moment."],
  // Only the partner protocol gives these three.
  TOKEN_INVALID: [400, "The partner's secret or signature is missing or wrong."],
  SHOP_NOT_FOUND: [400, "This shop does not have Kustomizer installed."],
  VERIFICATION_FAILED: [400, "Your verify endpoint did not confirm the nonce. Try again with a new one."],
} as const satisfies Record<string, readonly [status: number, message: string]>;

export type Reason = keyof typeof REASONS;

export function isReason(text: string): text is Reason {
  return Object.hasOwn(REASONS, text);
}
