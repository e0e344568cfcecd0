import { parse, serialize } from "hono/utils/cookie";

export interface Cookie {
  name: string;
  seconds: number;
}

/** Long enough for a merchant who has to sign in to Shopify first. */
export const STATE_COOKIE: Cookie = { name: "shopify_oauth_state", seconds: 15 * 60 };
export const CLAIM_COOKIE: Cookie = { name: "shopify_store_claim", seconds: 60 * 60 };

export function readCookie(request: Request, { name }: Cookie): string | undefined {
  return parse(request.headers.get("cookie") ?? "", name)[name] || undefined;
}

/** The header that sets a cookie, or with no value clears it. */
export function setCookie(request: Request, { name, seconds }: Cookie, value?: string): [string, string] {
  const { protocol, hostname } = new URL(request.url);
  const isLocal = protocol === "http:" && ["127.0.0.1", "localhost", "[::1]"].includes(hostname);
  // Lax, because the callback is a navigation from Shopify's site.
  const options = { path: "/api/shopify", httpOnly: true, sameSite: "Lax", secure: !isLocal } as const;
  return ["set-cookie", serialize(name, value ?? "", { ...options, maxAge: value ? seconds : 0 })];
}
