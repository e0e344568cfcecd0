import type { InstallError } from "../../../supabase/functions/_shared/api/installs/install-errors.ts";

/** What went wrong, and the next step. */
const TEXTS: Record<InstallError, string> = {
  INVALID_SHOP: "The install link did not name a Shopify shop. Start again, and pick your shop on Shopify.",
  INSTALL_CANCELLED: "The install was cancelled on Shopify, and nothing changed. Start again whenever you are ready.",
  INVALID_CALLBACK: "The link back from Shopify was incomplete. Start the install again.",
  INVALID_CALLBACK_HMAC: "We could not verify that the link came from Shopify. Start the install again from here.",
  CALLBACK_EXPIRED: "The link back from Shopify is too old. Start the install again.",
  INVALID_OAUTH_STATE:
    "This install began in another browser, took too long, or has finished already. If your store is not connected, start again here, with cookies allowed.",
  OAUTH_CODE_REJECTED:
    "Shopify's approval had been used already, which happens when the page is reloaded. If your store is not connected, start again.",
  INVALID_SHOPIFY_CREDENTIALS: "Shopify did not accept the access that it had just granted. Start the install again.",
  SHOPIFY_SCOPES_MISSING:
    "Kustomizer was not given all the permissions that it needs. Install again, and approve them as they are.",
  SHOP_ALREADY_CONNECTED: "This shop is already connected as another store. Ask that store's owner to invite you.",
  SHOPIFY_THROTTLED: "Shopify is limiting this shop's requests. Wait a minute, and start the install again.",
  SHOPIFY_UNAVAILABLE: "Shopify did not answer. Wait a moment, and start the install again.",
  SHOPIFY_SHOP_UNAVAILABLE:
    "Shopify says that this shop is frozen, locked or closed. Resolve that in its Shopify admin, then install again.",
  SERVICE_UNAVAILABLE: "Something failed on our side. Try again in a moment, and contact support if it goes on.",
};

export function installErrorText(reason = ""): string {
  return Object.hasOwn(TEXTS, reason)
    ? TEXTS[reason as InstallError]
    : "Something went wrong. Start the install again.";
}
