// What a link in one of Auth's emails left in the fragment. It is read here, before the Auth client clears it.
export const CHOOSE_PASSWORD_PATH = "/choose-password";
export const CONFIRM_ADDRESS_PATH = "/confirm-address";

export interface UnspentLink {
  token_hash: string;
  type: "email" | "recovery" | "email_change";
}

/** Our templates lead straight here. Auth sees their token only when the person goes on, which a mail scanner does not. */
export function unspentLink(): UnspentLink | undefined {
  const { token_hash, type } = readFragment();
  if (!token_hash) return undefined;
  return { token_hash, type: type === "recovery" || type === "email_change" ? type : "email" };
}

function readFragment(): Record<string, string | undefined> {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

const { token_hash, type, access_token, error_code, message } = readFragment();

/** Auth's default templates lead through Auth, which has used the link up by the time that this page loads. */
export const spentLink = { accessToken: access_token, isRefused: Boolean(error_code), isHalfway: Boolean(message) };

// Auth falls back to the site's root when a link names no page, or one that is not on its allow list.
if (token_hash || access_token || error_code || message) {
  const isOfAddress = type === "email_change" || message || location.pathname === CONFIRM_ADDRESS_PATH;
  const path = isOfAddress ? CONFIRM_ADDRESS_PATH : CHOOSE_PASSWORD_PATH;
  if (location.pathname !== path) history.replaceState(null, "", path + location.hash);
}

// A link that is pasted over the page of an earlier one changes only the fragment.
addEventListener("hashchange", () => unspentLink() && location.reload());
