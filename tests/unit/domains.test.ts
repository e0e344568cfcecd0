import fc from "fast-check";
import { expect, test } from "vitest";
import { normalizeDomain, normalizeShopDomain } from "../../supabase/functions/_shared/api/domain-name.ts";
import { normalizeEmail } from "../../supabase/functions/_shared/api/email-address.ts";
import { cleanDomain, SEEDED, shopDomain, typedDomain } from "../support/domain-arbitraries.ts";

const fragments = [
  "www.",
  ".myshopify.com",
  "brand",
  ".",
  "@",
  "/",
  ":",
  "\\",
  "%2e",
  "ü",
  "。",
  "https://",
  "#",
  " ",
  "1",
];
const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.array(fc.constantFrom(...fragments, "a.b", "c.d"), { maxLength: 8 }).map((parts) => parts.join("")),
);

test("every typed form gives the clean one", () => {
  fc.assert(
    fc.property(typedDomain, ({ typed, domain }) => normalizeDomain(typed) === domain),
    SEEDED,
  );
});

test("a result is its own normal form, and exactly the host that a URL made from it has", () => {
  let results = 0;
  fc.assert(
    fc.property(anyText, (text) => {
      const domain = normalizeDomain(text);
      if (!domain) return;
      results++;
      expect([normalizeDomain(domain), new URL(`https://${domain}`).host]).toEqual([domain, domain]);
    }),
    { ...SEEDED, numRuns: 5000 },
  );
  expect(results).toBeGreaterThan(50);
});

test("no other host passes for a shop by holding a shop's name", () => {
  const other = cleanDomain.filter((domain) => !domain.endsWith(".myshopify.com"));
  fc.assert(
    fc.property(shopDomain, other, fc.constantFrom(".", "@", ":1@", "\\@", "%2e", "\n.", "。"), (shop, host, glue) => {
      expect(normalizeShopDomain(shop + glue + host)).toBeUndefined();
      expect(normalizeShopDomain(host + glue + shop)).toBeUndefined();
    }),
    SEEDED,
  );
});

test.each([
  ["Bücher.example", "xn--bcher-kva.example"],
  ["bu\u0308cher.example", "xn--bcher-kva.example"],
  ["www.example", "www.example"],
  ...[
    "",
    "localhost",
    "127.0.0.1",
    "0x7f.1",
    "[::1]",
    "a..example",
    "-a.example",
    "ftp://a.example",
    "admin.shopify.com",
  ].map((text) => [text, undefined]),
  [`${"a".repeat(64)}.example`, undefined],
])("%j is %s", (typed, domain) => {
  expect(normalizeDomain(typed)).toBe(domain);
});

test("a bare handle is a shop, and no domain", () => {
  expect([normalizeShopDomain(" Brand "), normalizeDomain("brand")]).toEqual(["brand.myshopify.com", undefined]);
});

test.each([
  [" Owner+Shop@Brand.Example\n", "owner+shop@brand.example"],
  ["The Owner <o'wner@brand.example>", "o'wner@brand.example"],
  ...["owner", "owner@brand", "a@b.example, c@d.example", "a@b.example\r\nBcc: c", "a\0@b.example"].map((text) => [
    text,
    undefined,
  ]),
])("the address %j is %s", (typed, email) => {
  expect(normalizeEmail(typed)).toBe(email);
});
