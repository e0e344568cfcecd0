import * as z from "zod";
import { defineApi, MEMBER } from "../define.ts";
import { domain, email, shopDomain, timestamp, token } from "../fields.ts";
import { keepTeam, shownOffer, takeOverOffer } from "./take-over.ts";

const TEN_YEARS_IN_SECONDS = 10 * 365 * 24 * 3600;

const seconds = z.int().min(0).max(TEN_YEARS_IN_SECONDS);
const shopToken = z.object({
  shopify_domain: shopDomain.nullish(),
  shop: shopDomain.nullish().describe("Another name for shopify_domain. One of them is required."),
  access_token: token,
});

function withOneShop<Body extends z.infer<typeof shopToken>>(
  body: Body,
  context: z.RefinementCtx,
): Body & { shopify_domain: string } {
  const name = body.shopify_domain ?? body.shop;
  if (name && name === (body.shop ?? name)) return { ...body, shopify_domain: name };
  context.addIssue({ code: "custom", path: ["shopify_domain"], message: name ? "differs from shop" : "is required" });
  return z.NEVER;
}

export const oauthFinalize = defineApi({
  name: "shopify_oauth_finalize",
  summary: "Checks an offline token with Shopify, and connects its store. Repeating it changes nothing.",
  credentials: ["finalizeSecret"],
  body: shopToken
    .extend({
      expires_in: seconds.nullish(),
      refresh_token: token.nullish(),
      refresh_token_expires_in: seconds.nullish(),
      domain: domain.nullish(),
      owner_email: email.nullish(),
    })
    .refine((body) => body.expires_in == null || body.refresh_token, {
      path: ["refresh_token"],
      error: "is required with expires_in: an online token cannot connect a store",
    })
    .transform(withOneShop),
  answer: z.object({
    domain: z.string(),
    shopify_domain: z.string(),
    owner_email: z.string().nullable(),
    claim_token: z.string().optional().describe("Given while the store has no owner, or is held."),
  }),
});

export const storeClaim = defineApi({
  name: "store_claim",
  summary: "Makes the caller the owner of the store that a claim was given for, and ends its hold.",
  credentials: ["user"],
  body: z.object({ claim_token: token, keep_team: keepTeam.nullish(), shown: shownOffer }),
  answer: z.object({ domain: z.string() }),
});

export const storeClaimGet = defineApi({
  name: "store_claim_get",
  summary: "Says which store a claim is for, without using it.",
  credentials: ["user"],
  body: z.object({ claim_token: token }),
  answer: z.object({
    domain: z.string(),
    shopify_domain: z.string(),
    held: z.boolean(),
    needs_keep_team: z
      .literal(true)
      .optional()
      .describe("The store has someone else's team, so store_claim needs keep_team."),
    take_over: takeOverOffer.optional(),
  }),
});

export const credentialsUpsert = defineApi({
  name: "owner_shopify_credentials_upsert",
  summary: "Connects the owner's store with a custom app's token.",
  credentials: MEMBER,
  body: shopToken.extend({ domain }).transform(withOneShop),
  answer: z.object({ domain: z.string(), shopify_domain: z.string(), last_validated_at: timestamp }),
});
