import { z } from "zod";
import { defineApi } from "../define.ts";
import { associatedUser, noFields, role, shopDomain } from "../fields.ts";

export const shopifySession = defineApi({
  name: "shopify_session",
  summary: "Opens the app inside Shopify: identifies the staff member, and connects the store if it needs that.",
  credentials: ["idToken"],
  body: noFields,
  answer: z.object({
    domain: z.string(),
    shopify_domain: z.string(),
    name: z.string(),
    connected: z.boolean(),
    email: z.string().nullable().describe("The staff member's address, if Shopify has verified it."),
    role: role.nullable(),
    message: z.string().optional().describe("Tells a staff member with no role how to get one."),
    api_key: z.string().optional().describe("Given once, to the account owner whose request first connects the store."),
  }),
});

export const staffIdentify = defineApi({
  name: "shopify_staff_identify",
  summary: "Records whom Shopify granted an online token to, after OAuth in per-user mode. It takes no token.",
  credentials: ["finalizeSecret"],
  body: z.object({
    shopify_domain: shopDomain,
    expires_in: z.number().min(0).nullish(),
    associated_user: associatedUser,
  }),
  answer: z.object({ connected: z.boolean().describe("Whether the store has a working offline token.") }),
});
