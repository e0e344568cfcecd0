import * as z from "zod";
import { shopDomain } from "../fields.ts";
import { shown } from "../shown.ts";

export const keepTeam = z
  .boolean()
  .describe(
    "True keeps the team, with a former owner as an admin. False also ends its keys, partners, invitations, added domains and organization.",
  );

export const shownOffer = shown({
  shopify_domain: shopDomain,
  digest: z.string().max(64).describe("From take_over."),
});

/** `internal.describe_take_over` makes it. */
export const takeOverOffer = z
  .object({
    digest: z.string(),
    already_owner: z.boolean().describe("The store is theirs, so they only confirm that."),
    owner_hint: z
      .string()
      .nullable()
      .describe("The owner's address, with most of it hidden. Null if there is no owner."),
    team: z
      .object({ members: z.int(), invitations: z.int(), api_keys: z.int(), partners: z.int(), domains: z.int() })
      .describe("What keep_team decides about, besides the owner."),
    organization: z
      .enum(["stays", "leaves"])
      .nullable()
      .describe("What becomes of its place in an organization if the team is kept. Null if it is in none."),
    license_expired: z.boolean().describe("Their own licence, which the store will use, has expired."),
    replaces_token: z.boolean().describe("It runs on a custom app's token, and will get this app's own."),
  })
  .describe("What is at stake if the caller takes the store.");

export type TakeOverOffer = z.infer<typeof takeOverOffer>;
