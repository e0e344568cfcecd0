const REQUEST_HEADERS = "authorization, apikey, content-type, x-api-key, x-client-info, x-region, x-retry-count";

/** Any origin may call: the editor runs on merchants' own domains, and no function takes a cookie. */
export const CORS_HEADERS = {
  "access-control-allow-origin": "*",
  "access-control-expose-headers":
    "x-request-id, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset, retry-after, " +
    "x-shopify-retry-invalid-session-request, date",
};

/** Allows whatever headers are asked for, since each release of supabase-js may send new ones. */
export function preflightHeaders(request: Request, methods: string): Record<string, string> {
  const asked = request.headers.get("access-control-request-headers");
  return {
    "access-control-allow-methods": methods,
    "access-control-allow-headers": asked ? `${REQUEST_HEADERS}, ${asked}` : REQUEST_HEADERS,
    "access-control-max-age": "86400",
    vary: "access-control-request-headers",
  };
}
