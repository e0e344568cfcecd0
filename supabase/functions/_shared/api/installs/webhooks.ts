import * as z from "zod";
import { defineApi } from "../define.ts";

/** A number, or its digits when it is too large for one, or a GID. */
const shopId = z
  .union([z.int().positive(), z.string().regex(/^(gid:\/\/shopify\/Shop\/)?\d{1,18}$/)])
  .transform((id) => String(id).replace(/^\D+/, ""));
const name = z.string().max(255).nullish();

export const outcome = z.enum(["applied", "duplicate", "outdated", "unknown_shop"]);

export const appUninstalled = defineApi({
  name: "shopify_app_uninstalled",
  summary: "Takes Shopify's app/uninstalled webhook, and deletes the shop's credentials.",
  credentials: ["webhookHmac"],
  body: z.object({
    id: shopId.nullish(),
    myshopify_domain: name,
    domain: name,
    // The topic header is unsigned, so the body has to tell an uninstall from the other signed topics.
    shop_id: z.null({ error: "belongs to another topic's body" }).optional(),
  }),
  answer: z.object({ shopify_domain: z.string().nullable(), revoked_domains: z.array(z.string()), outcome }),
});

export const shopifyWebhooks = defineApi({
  name: "shopify_webhooks",
  summary: "Takes app/scopes_update, customers/data_request, customers/redact and shop/redact.",
  credentials: ["webhookHmac"],
  body: z.object({
    shop_id: shopId,
    shop_domain: name,
    current: z
      .array(z.string().regex(/^\w{1,100}$/))
      .max(500)
      .optional(),
    customer: z.object({}).optional(),
    data_request: z.object({ id: z.union([z.int(), z.string().regex(/^\d{1,20}$/)]) }).optional(),
  }),
  answer: z.object({ outcome }),
});
