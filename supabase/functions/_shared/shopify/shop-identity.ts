import * as z from "zod";
import { normalizeDomain } from "../api/domain-name.ts";
import { normalizeEmail } from "../api/email-address.ts";
import { asName, shopDomain } from "../api/fields.ts";
import type { Operation } from "./admin-api.ts";
import { QUERIES } from "./queries.ts";

/** Whose token this is, and what it may do, as Shopify tells it. */
export interface ShopIdentity {
  id: string;
  name: string | undefined;
  /** The permanent name, which may differ from the one that was asked. */
  shopDomain: string;
  primaryDomain: string | undefined;
  email: string | undefined;
  scopes: string[];
}

export const shopIdentity: Operation<ShopIdentity> = {
  document: QUERIES.shopIdentity,
  data: z
    .object({
      shop: z.object({
        id: z.string().regex(/^gid:\/\/shopify\/Shop\/\d+$/),
        name: z.string().nullish(),
        myshopifyDomain: shopDomain,
        email: z.string().nullish(),
        primaryDomain: z.object({ host: z.string() }).nullish(),
      }),
      currentAppInstallation: z.object({ accessScopes: z.array(z.object({ handle: z.string() })) }),
    })
    .transform(({ shop, currentAppInstallation }) => ({
      id: shop.id.replace(/^\D+/, ""),
      name: asName(shop.name),
      shopDomain: shop.myshopifyDomain,
      primaryDomain: normalizeDomain(shop.primaryDomain?.host ?? ""),
      email: normalizeEmail(shop.email ?? ""),
      scopes: currentAppInstallation.accessScopes.map(({ handle }) => handle),
    })),
};
