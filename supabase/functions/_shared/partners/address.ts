import ipaddr from "ipaddr.js";

/** The only IPv6 block in public use. Outside it lie the mapped, compatible and translated forms of IPv4. */
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR("2000::/3");
const LOCAL_NAME = /^[^.]+$|\.(localhost|local|internal|home\.arpa)$/;
const NOT_PUBLIC = "is not on the public internet";

export type Resolver = (name: string) => Promise<string[]>;

/** Why we would not call this URL, as far as its text shows. It reads on from "The address". */
export function urlProblem(url: URL, allowLoopback: boolean): string | undefined {
  const host = hostOf(url);
  if (url.username || url.password) return "must not hold a user name or a password";
  if (allowLoopback && isLoopback(host) && /^https?:$/.test(url.protocol)) return undefined;
  if (url.protocol !== "https:") return "must start with https://";
  return (ipaddr.isValid(host) ? isPublic(host) : !LOCAL_NAME.test(host)) ? undefined : NOT_PUBLIC;
}

/** The same, and for a name, every address that it has now: a connection may use any of them. */
export async function addressProblem(url: URL, allowLoopback: boolean, resolve: Resolver): Promise<string | undefined> {
  const host = hostOf(url);
  const problem = urlProblem(url, allowLoopback);
  if (problem || ipaddr.isValid(host)) return problem;

  const addresses = await resolve(host).catch(() => []);
  if (addresses.length === 0) return "has a name that does not resolve";
  return addresses.every(isLoopback(host) ? isLoopback : isPublic) ? undefined : NOT_PUBLIC;
}

/** The URL parser has already turned every spelling of an IP address into the usual one. */
function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$|\.+$/g, "");
}

function isLoopback(host: string): boolean {
  return host === "localhost" || (ipaddr.isValid(host) && ipaddr.parse(host).range() === "loopback");
}

function isPublic(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const parsed = ipaddr.parse(address);
  return parsed.range() === "unicast" && (parsed instanceof ipaddr.IPv4 || parsed.match(GLOBAL_IPV6));
}
