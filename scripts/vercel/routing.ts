import { routes } from "../../portal/api/routes.ts";
import { ASSET_CACHE_CONTROL, ASSETS_PATH, PAGE_CACHE_CONTROL } from "../../portal/hosting/headers.ts";

/** The one function that serves every route. It sees the path that was asked for. */
export const FUNCTION_PATH = "/api/routes";

/** config.json of Vercel's Build Output API. Rules apply in order, and the first without `continue` ends the search. */
export function routingConfig(securityHeaders: Record<string, string>): object {
  return {
    version: 3,
    routes: [
      // Ahead of the portal's headers, which forbid the frame that Shopify shows /shopify in.
      ...routes.map(({ pattern }) => ({ src: pattern.source, dest: FUNCTION_PATH, caseSensitive: true })),
      { src: "^/.*$", headers: { ...securityHeaders, "cache-control": PAGE_CACHE_CONTROL }, continue: true },
      { handle: "filesystem" },
      { src: `^(/api/|${ASSETS_PATH}).*$`, status: 404 },
      { src: "^/.*$", dest: "/index.html" },
      // Only for a file that exists, so that no browser keeps a 404 for a year.
      { handle: "hit" },
      { src: `^${ASSETS_PATH}.*$`, headers: { "cache-control": ASSET_CACHE_CONTROL }, continue: true, important: true },
    ],
  };
}
