import fc from "fast-check";

export const SEEDED = { seed: 20261221, numRuns: 500 };

const label = fc.stringMatching(/^[a-z][a-z0-9]{0,8}(-[a-z0-9]{1,4})?$/).filter((text) => text !== "www");
export const shopDomain = label.map((handle) => `${handle}.myshopify.com`);
export const cleanDomain = fc.oneof(
  shopDomain,
  fc.array(label, { minLength: 2, maxLength: 4 }).map((labels) => labels.join(".")),
);

const oneOf = (...texts: string[]) => fc.constantFrom("", ...texts);

/** A domain, and one of the ways in which a person might type or paste it. */
export const typedDomain = fc
  .record({
    domain: cleanDomain,
    before: oneOf(" ", "\t", "\u00a0", "\ufeff", "\u200b "),
    scheme: oneOf("http://", "https://", "//"),
    www: oneOf("www."),
    doubled: fc.nat(2),
    dot: oneOf("."),
    port: oneOf(":443", ":8080"),
    path: oneOf("/", "/pages/a.b?c=d#e", "?next=https://other.example", "#top", "/a b"),
    after: oneOf(" ", "\r\n"),
    upper: fc.boolean(),
    inAdmin: fc.boolean(),
  })
  .map(({ domain, before, scheme, www, doubled, dot, port, path, after, upper, inAdmin }) => {
    const isShop = domain.endsWith(".myshopify.com");
    const host =
      isShop && inAdmin
        ? `admin.shopify.com/store/${domain.split(".")[0]}`
        : www + domain + (isShop ? ".myshopify.com".repeat(doubled) : "") + dot + port;
    const typed = before + scheme + host + path + after;
    return { domain, typed: upper ? typed.toUpperCase() : typed };
  });
