export const CHOOSE_PASSWORD_PATH = "/choose-password";

const fragment = new URLSearchParams(location.hash.slice(1));

/** From a link that leads straight here. Auth sees it only when the person goes on, which a mail scanner does not. */
export const unspentTokenHash = fragment.get("token_hash");

/** Whether a link in one of Auth's emails loaded this page. Read here, before the Auth client clears the fragment. */
export const mailedLink =
  fragment.has("access_token") || unspentTokenHash ? "accepted" : fragment.has("error_code") ? "refused" : undefined;

// Auth falls back to the site's root when a link names no page, or one that is not on its allow list.
if (mailedLink && location.pathname !== CHOOSE_PASSWORD_PATH) {
  history.replaceState(null, "", CHOOSE_PASSWORD_PATH + location.hash);
}
