import type pg from "pg";
import { type LegacyShop, writeLegacyShop } from "../../local/seed/legacy-shop.ts";
import { pool, stack } from "./stack.ts";

export { encryptLegacyToken } from "../../local/seed/legacy-shop.ts";

type Shop = Omit<LegacyShop, "credentials"> & { accessToken?: string; key?: string };

/** Inserts a shop as the old app did, and returns its id. Its token is sealed with the legacy key, or with `key`. */
export function insertLegacyShop(shop: Shop, database: pg.Pool = pool) {
  const { accessToken, key = stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY, ...rows } = shop;
  return writeLegacyShop(database, { ...rows, credentials: accessToken ? { accessToken, key } : undefined });
}
