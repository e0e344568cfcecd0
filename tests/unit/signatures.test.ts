import { createHmac } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isSignedQuery, isSignedWebhook } from "../../supabase/functions/_shared/shopify/signatures.ts";

const SEEDED = { seed: 20261221, numRuns: 300 };
const secret = fc.stringMatching(/^[a-f0-9]{32}$/);
const name = fc.stringMatching(/^[a-z_]{1,8}$/).filter((text) => text !== "hmac");
const entries = fc.uniqueArray(fc.tuple(name, fc.stringMatching(/^[a-zA-Z0-9=/+: é-]{0,12}$/)), {
  minLength: 1,
  selector: ([key]) => key,
});
const spellings = { encoded: encodeURIComponent, decoded: (text: string) => text };

function signed(pairs: [string, string][], key: string, spell = spellings.encoded) {
  const message = pairs.toSorted(([a], [b]) => (a < b ? -1 : 1)).map(([k, value]) => `${k}=${spell(value)}`);
  return new URLSearchParams([...pairs, ["hmac", createHmac("sha256", key).update(message.join("&")).digest("hex")]]);
}

test.each(Object.entries(spellings))(
  "a query signed %s passes in any order, and fails on any change",
  (_name, spell) => {
    fc.assert(
      fc.property(entries, secret, (pairs, key) => {
        const query = signed(pairs, key, spell);
        expect(isSignedQuery(query, key)).toBe(true);
        expect(isSignedQuery(new URLSearchParams([["signature", "x"], ...[...query].reverse()]), key)).toBe(true);
        expect(isSignedQuery(query, `${key}0`)).toBe(false);
        expect(isSignedQuery(new URLSearchParams([...query, ["added0", ""]]), key)).toBe(false);
        expect(isSignedQuery(new URLSearchParams([...query].slice(1)), key)).toBe(false);
        query.set(pairs[0][0], `${pairs[0][1]}x`);
        expect(isSignedQuery(query, key)).toBe(false);
      }),
      SEEDED,
    );
  },
);

test("two signed parameters do not pass as one", () => {
  const hmac = signed(Object.entries({ code: "a", shop: "b" }), "key").get("hmac");
  expect(isSignedQuery(new URLSearchParams({ code: "a&shop=b", hmac }), "key")).toBe(false);
});

test("a webhook passes under either secret, on its exact bytes alone", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1 }), secret, fc.nat(), fc.string(), (body, key, position, guess) => {
      const signature = createHmac("sha256", key).update(body).digest("base64");
      expect(isSignedWebhook(body, signature, [key])).toBe(true);
      expect(isSignedWebhook(body, signature, ["new", key])).toBe(true);
      expect(isSignedWebhook(body, signature, ["new"])).toBe(false);
      expect(isSignedWebhook(body, guess, [key])).toBe(false);
      const at = position % body.length;
      expect(isSignedWebhook(body.with(at, body[at] ^ 1), signature, [key])).toBe(false);
    }),
    SEEDED,
  );
});
