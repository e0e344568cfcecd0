import { createCipheriv, randomBytes } from "node:crypto";
import type pg from "pg";

/** A shop as the old app stored it. Values go in exactly as given, untidy or null. */
export interface LegacyShop {
  shopifyDomain: string | null;
  ownerEmail: string | null;
  name?: string | null;
  allowedDomains?: (string | null)[] | null;
  users?: { email: string | null; role?: string | null; status?: string | null; invitedBy?: string | null }[];
  credentials?: { accessToken: string; key: string };
}

/** The old app's format: AES-GCM with no associated data, and the tag after the ciphertext. */
export function encryptLegacyToken(token: string, keys: string): { ciphertext: string; iv: string } {
  const key = keys.split(",", 1).join().trim();
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", Buffer.from(key, /^[0-9a-f]{64}$/i.test(key) ? "hex" : "base64"), iv);
  const sealed = Buffer.concat([cipher.update(token, "utf8"), cipher.final(), cipher.getAuthTag()]);
  return { ciphertext: sealed.toString("base64"), iv: iv.toString("base64") };
}

/** Returns the new row's id in `shops`. */
export async function writeLegacyShop(database: pg.Pool | pg.Client, shop: LegacyShop): Promise<string> {
  const { shopifyDomain, ownerEmail, name = shopifyDomain, allowedDomains = [], users = [], credentials } = shop;
  const { rows } = await database.query(
    "insert into public.shops (name, shopify_domain, allowed_domains, owner_email) values ($1, $2, $3, $4) returning id",
    [name, shopifyDomain, allowedDomains, ownerEmail],
  );
  const id: string = rows[0].id;
  for (const { email, role = "admin", status = "active", invitedBy = null } of users) {
    await database.query(
      "insert into public.shop_users (shop_id, email, invited_by, role, status) values ($1, $2, $3, $4, $5)",
      [id, email, invitedBy, role, status],
    );
  }
  if (credentials) {
    const { ciphertext, iv } = encryptLegacyToken(credentials.accessToken, credentials.key);
    await database.query(
      `insert into public.shop_credentials (shop_id, shopify_domain, access_token_ciphertext, access_token_iv)
       values ($1, $2, $3, $4)`,
      [id, shopifyDomain, ciphertext, iv],
    );
  }
  return id;
}
