const SHOPIFY_SUFFIX = ".myshopify.com";
const SHOPIFY_ADMIN_HOST = "admin.shopify.com";
const LOCALHOST = "localhost";
const SHOP_DOMAIN = /^[a-z0-9][a-z0-9-]*\.myshopify\.com$/;
const LABEL = /^(?!-)[a-z0-9-]{1,63}(?<!-)$/;
const MAX_DOMAIN_LENGTH = 253;
/** Of a domain, an address or a token, before it is tidied. */
export const MAX_TYPED_LENGTH = 2048;
// Copying from a document or a chat brings these along.
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

/**
 * The one spelling of a domain: lower-case punycode, with no scheme, `www.`, port, path or doubled Shopify suffix.
 * Undefined if the text names no domain. `internal.clean_domain` does the same for legacy rows in SQL.
 */
export function normalizeDomain(input: string): string | undefined {
  const host = hostOf(input)
    ?.replace(/\.+$/, "")
    .replace(/(\.myshopify\.com)+$/, SHOPIFY_SUFFIX)
    .replace(/^(www\.)+(?=[^.]+\.)/, "");
  return host && isDomain(host) && host !== SHOPIFY_ADMIN_HOST ? host : undefined;
}

/** What a caller may name a store by: a domain, a shop's bare name, or `localhost`. */
export function normalizeStoreName(input: string): string | undefined {
  return hostOf(input) === LOCALHOST ? LOCALHOST : (normalizeDomain(input) ?? normalizeShopDomain(input));
}

/** A shop's myshopify name, which is the only kind of host that we send a token to. A bare handle is completed. */
export function normalizeShopDomain(input: string): string | undefined {
  const text = tidy(input);
  const domain = normalizeDomain(/^(?!localhost$)[a-z0-9-]+$/i.test(text) ? text + SHOPIFY_SUFFIX : text);
  return domain && isShopDomain(domain) ? domain : undefined;
}

export function isShopDomain(domain: string): boolean {
  return SHOP_DOMAIN.test(domain);
}

/** Without the space around it, or anything invisible inside. */
export function tidy(input: string): string {
  return input.replace(INVISIBLE, "").trim();
}

function hostOf(input: string): string | undefined {
  const address = tidy(input).replace(/^(https?:)?\/\//i, "");
  // The URL parser would drop or reinterpret these, and so turn one host into another.
  if (!/^[^\s@\\/?#:]+(:\d{1,5})?([/?#]|$)/.test(address)) return undefined;
  const url = parseUrl(`https://${address}`);
  if (!url) return undefined;
  const { hostname, pathname } = url;
  const handle = hostname === SHOPIFY_ADMIN_HOST ? /^\/store\/([^/]+)/i.exec(pathname)?.[1] : undefined;
  return handle ? handle.toLowerCase() + SHOPIFY_SUFFIX : hostname;
}

/** The portal runs this too, and Safari 16 has no `URL.canParse`. */
function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

function isDomain(host: string): boolean {
  const labels = host.split(".");
  const isAddress = /\.\d+$/.test(host);
  return host.length <= MAX_DOMAIN_LENGTH && labels.length > 1 && !isAddress && labels.every((l) => LABEL.test(l));
}
