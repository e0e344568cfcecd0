export const HOME = "/app/dashboard";
export const ONBOARDING = "/app/dashboard?onboarding=shopify";
export const ACCOUNT = "/app/account";

const RESUMABLE_PATH = /^\/(app|invite)(\/|$)/;

/** The page that `next` names in a query string, if it is one of the portal's own. */
export function destinationIn(search: string, origin: string): string | undefined {
  try {
    const url = new URL(new URLSearchParams(search).get("next") ?? "", origin);
    return url.origin === origin && RESUMABLE_PATH.test(url.pathname)
      ? url.pathname + url.search + url.hash
      : undefined;
  } catch {
    return undefined;
  }
}

/** An account page's address, carrying the page to resume afterwards. */
export function leadingTo(path: string, destination: string | undefined): string {
  return destination ? `${path}?${new URLSearchParams({ next: destination })}` : path;
}
