import { randomBytes } from "node:crypto";

/** Test files share one database, and keep out of each other's way by their names. */
export function uniqueName(prefix: string) {
  return `${prefix}-${randomBytes(5).toString("hex")}`;
}

export function uniqueEmail(role = "user") {
  return `${uniqueName(role)}@brand.example`;
}

export function uniqueShop(prefix = "shop") {
  return `${uniqueName(prefix)}.myshopify.com`;
}

export function uniqueDomain() {
  return `${uniqueName("brand")}.example`;
}
