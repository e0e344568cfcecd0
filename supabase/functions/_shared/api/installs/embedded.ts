import * as z from "zod";
import { defineApi } from "../define.ts";
import { associatedUser, role, shopDomain } from "../fields.ts";
import { keepTeam, shownOffer, takeOverOffer } from "./take-over.ts";

export const shopifySession = defineApi({
  name: "shopify_session",
  summary: "Opens the app inside Shopify: identifies the staff member, and connects the store if it needs that.",
  credentials: ["idToken"],
  body: z.object({ skip_api_key: z.boolean().nullish().describe("True leaves the first API key for a later call.") }),
  answer: z.object({
    domain: z.string(),
    shopify_domain: z.string(),
    name: z.string(),
    connected: z.boolean(),
    held: z
      .boolean()
      .describe("Whether the shop may have changed hands. Nobody can use the store until that is settled."),
    can_take_over: z
      .literal(true)
      .optional()
      .describe("For the shop's account owner, if the store is held, or its owner is not who they are at Shopify."),
    take_over: takeOverOffer.optional(),
    email: z.string().nullable().describe("The staff member's address, if Shopify has verified it."),
    role: role.nullable(),
    message: z.string().optional().describe("Tells a staff member with no role how to get one."),
    api_key: z.string().optional().describe("Given once, to the account owner, after the store's first install."),
  }),
});

export const storeTakeOver = defineApi({
  name: "store_take_over",
  summary: "Makes the shop's account owner the owner of its store, and ends its hold.",
  credentials: ["idToken"],
  body: z.object({ keep_team: keepTeam, shown: shownOffer }),
  answer: z.object({ domain: z.string() }),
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
