import { createHmac } from "node:crypto";
import type { AppRegistration, Shop } from "../state/model.ts";

/** A URL on which Shopify sends a merchant to the app: `params` plus `shop`, `host`, `timestamp` and `hmac`. */
export function signedUrl(app: AppRegistration, shop: Shop, base: string, params: Record<string, string>): string {
  const url = new URL(base);
  const all = {
    ...params,
    host: Buffer.from(`admin.shopify.com/store/${shop.name}`).toString("base64url"),
    shop: shop.domain,
    timestamp: String(Math.floor(Date.now() / 1000)),
  };
  for (const [key, value] of Object.entries(all)) url.searchParams.set(key, value);
  url.searchParams.sort();

  const message =
    shop.settings.querySigning === "encoded"
      ? url.searchParams.toString().replaceAll("+", "%20")
      : [...url.searchParams].map((pair) => pair.join("=")).join("&");
  url.searchParams.set("hmac", createHmac("sha256", app.clientSecret).update(message).digest("hex"));
  url.searchParams.sort();
  return url.href;
}
