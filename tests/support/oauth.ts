import { shopify, stack } from "./stack.ts";

export function cookieFrom(response: Response, name: string) {
  return response.headers
    .getSetCookie()
    .find((cookie) => cookie.startsWith(`${name}=`))
    ?.split(";")[0];
}

/** Opens the install route: where it sends the browser, and the cookie that it sets. */
export async function beginInstall(shop: string) {
  const url = `${stack.url}/api/shopify/install?${new URLSearchParams({ shop })}`;
  const response = await fetch(url, { redirect: "manual" });
  return {
    response,
    authorizeUrl: response.headers.get("location"),
    cookie: cookieFrom(response, "shopify_oauth_state"),
  };
}

/** Visits a callback URL: the query that the portal is given, and the claim cookie if one is set. */
export async function visitCallback(url: string | URL, cookie?: string) {
  const response = await fetch(url, { headers: cookie ? { cookie } : {}, redirect: "manual" });
  const landing = new URL(response.headers.get("location"));
  const outcome = Object.fromEntries(landing.searchParams);
  return { response, landing, outcome, claimCookie: cookieFrom(response, "shopify_store_claim") };
}

export async function installOverOAuth(shop: string) {
  const { authorizeUrl, cookie } = await beginInstall(shop);
  return visitCallback(await shopify.consent(authorizeUrl), cookie);
}

export async function claimRoute(method: string, { user, cookie }: { user?: { token: string }; cookie?: string }) {
  const headers = { ...(user && { authorization: `Bearer ${user.token}` }), ...(cookie && { cookie }) };
  const response = await fetch(`${stack.url}/api/shopify/claim`, { method, headers });
  return { status: response.status, headers: response.headers, body: await response.json() };
}
