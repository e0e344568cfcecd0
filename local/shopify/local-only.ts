import type { MiddlewareHandler } from "hono";

const LOOPBACK_HOSTS = new Set(["127.0.0.1", "localhost"]);

/**
 * The server listens on loopback, but a web page elsewhere could still make a browser call it: directly, which
 * `Origin` and `Sec-Fetch-Site` give away, or through a name of its own that resolves to loopback, which `Host` does.
 */
export const localOnly: MiddlewareHandler = async (c, next) => {
  const { hostname, origin } = new URL(c.req.url);
  const changesState = c.req.method !== "GET";
  const crossSite =
    (c.req.header("origin") ?? origin) !== origin ||
    (c.req.header("sec-fetch-site") ?? "same-origin") !== "same-origin";
  if (!LOOPBACK_HOSTS.has(hostname) || (changesState && crossSite)) {
    return c.json({ errors: "The simulator takes this request only from this machine and from its own pages." }, 403);
  }
  return next();
};
