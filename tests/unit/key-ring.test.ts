import { createDecipheriv } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encryptLegacyToken } from "../../local/seed/legacy-shop.ts";
import { KeyRing, keyIdOf, parseKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";

const SEEDED = { seed: 20261221, numRuns: 100 };
const key = fc.uint8Array({ minLength: 32, maxLength: 32 });
const keys = fc.uniqueArray(key, { minLength: 3, maxLength: 3, selector: String });
const text = fc.string({ unit: "grapheme", minLength: 1 });

test("a value opens under any ring that holds its key, for its own store alone", async () => {
  await fc.assert(
    fc.asyncProperty(keys, text, fc.uuid(), async ([old, current, other], secret, store) => {
      const sealed = await new KeyRing(old).seal(secret, store);
      const rotated = new KeyRing(current, [other, old]);
      expect([await rotated.open(sealed, store), rotated.isCurrent(sealed)]).toEqual([secret, false]);
      expect(rotated.isCurrent(await rotated.seal(secret, store))).toBe(true);
      expect(await rotated.open(sealed, `${store}x`)).toBeUndefined();
      expect(await new KeyRing(current, [other]).open(sealed, store)).toBeUndefined();
      expect(await new KeyRing(old).seal(secret, store)).not.toBe(sealed);
    }),
    SEEDED,
  );
});

test("a changed bit or a cut-off value opens as nothing", async () => {
  await fc.assert(
    fc.asyncProperty(key, text, fc.constantFrom(2, 3), fc.nat(), async (bytes, secret, part, position) => {
      const ring = new KeyRing(bytes);
      const sealed = await ring.seal(secret, "store");
      const parts = sealed.split(".");
      const changed = Buffer.from(parts[part], "base64url");
      changed[position % changed.length] ^= 1 << (position % 8);
      expect(await ring.open(parts.with(part, changed.toString("base64url")).join("."), "store")).toBeUndefined();
      expect(await ring.open(sealed.slice(0, position % (sealed.length - 1)), "store")).toBeUndefined();
    }),
    SEEDED,
  );
});

test("the stored format is plain AES-256-GCM, under a key id that never changes", async () => {
  const bytes = new Uint8Array(32).fill(7);
  const [format, keyId, iv, body] = (await new KeyRing(bytes).seal("token", "store")).split(".");
  expect([format, keyId]).toEqual(["v1", "4352a606ba37"]);
  const data = Buffer.from(body, "base64url");
  const decipher = createDecipheriv("aes-256-gcm", bytes, Buffer.from(iv, "base64url"));
  decipher.setAAD(Buffer.from("store")).setAuthTag(data.subarray(-16));
  expect(Buffer.concat([decipher.update(data.subarray(0, -16)), decipher.final()]).toString()).toBe("token");
});

test("the old app's format opens under the current key or any legacy one", async () => {
  await fc.assert(
    fc.asyncProperty(keys, fc.nat(2), text, async (all, used, secret) => {
      const { ciphertext, iv } = encryptLegacyToken(secret, Buffer.from(all[used]).toString("hex"));
      expect(await new KeyRing(all[0], all.slice(1)).openLegacy(ciphertext, iv)).toEqual({
        text: secret,
        keyId: keyIdOf(all[used]),
      });
      const [first, ...others] = all.toSpliced(used, 1);
      expect(await new KeyRing(first, others).openLegacy(ciphertext, iv)).toBeUndefined();
    }),
    SEEDED,
  );
});

test("a key is 32 bytes, in hex or either base64", () => {
  fc.assert(
    fc.property(key, fc.constantFrom("hex", "base64", "base64url"), (bytes, encoding) => {
      expect(parseKey(Buffer.from(bytes).toString(encoding))).toEqual(bytes);
      expect(parseKey(Buffer.from(bytes.subarray(1)).toString(encoding))).toBeUndefined();
      expect(parseKey(Buffer.from([...bytes, 0]).toString(encoding))).toBeUndefined();
    }),
    SEEDED,
  );
});
