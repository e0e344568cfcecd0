import * as z from "zod";
import { MAX_TYPED_LENGTH, normalizeShopDomain, normalizeStoreName } from "./domain-name.ts";
import { normalizeEmail } from "./email-address.ts";

function normalized(normalize: (input: string) => string | undefined, problem: string): z.ZodType<string, string> {
  return z
    .string()
    .max(MAX_TYPED_LENGTH)
    .transform((input, context) => {
      const value = normalize(input);
      if (value === undefined) context.addIssue(problem);
      return value ?? z.NEVER;
    });
}

export const domain = normalized(normalizeStoreName, "must be a domain, such as brand.example").describe(
  "Any of the store's domains, or its shop's bare name. Case, scheme, www., port and path are ignored.",
);
export const shopDomain = normalized(normalizeShopDomain, "must be a shop's name, such as brand.myshopify.com");
export const email = normalized(normalizeEmail, "must be an email address");

/** One line of a person's text. */
export function line(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1, "must not be empty")
    .max(maxLength)
    .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), "must be one line, with no control characters");
}

const MAX_NAME_LENGTH = 120;

/** Of a store, an organization or a person. */
export const givenName = line(MAX_NAME_LENGTH);

/** A name from elsewhere, made to fit. Undefined if nothing is left of it. */
export function asName(text: string | null | undefined): string | undefined {
  const oneLine = (text ?? "").replace(/[\s\p{Cc}\p{Cs}]+/gu, " ").trim();
  return [...oneLine].slice(0, MAX_NAME_LENGTH).join("").trim() || undefined;
}

/** A token, which may have been pasted with space around it. */
export const token = z
  .string()
  .trim()
  .max(MAX_TYPED_LENGTH)
  .regex(/^[!-~]+$/, "must be a token, with no spaces inside");

export const idempotencyKey = line(255)
  .nullish()
  .describe(
    "Names one action, such as by a UUID. For a day, the same key from you is a repeat, and is not done twice.",
  );

export const noFields = z.object({});
export const role = z.enum(["owner", "admin", "reader"]);
export const memberStatus = z.enum(["pending", "active", "removed"]);
export const actorKind = z.enum(["user", "service", "staff", "api_key", "partner", "shopify", "operator", "system"]);
export const tier = z.enum(["starter", "growth", "enterprise"]);
export const tokenKind = z.enum(["expiring", "non_expiring", "custom_app"]);
export const timestamp = z.string().meta({ format: "date-time" });
export const license = z.object({ active: z.boolean(), tier, expiresAt: timestamp.nullable() });

/** Asks for a page of a log. */
export const newestFirst = {
  before: z.int().positive().nullish().describe("next_before from the page before."),
  limit: z.int().min(1).max(100).default(25),
};

/** Whom Shopify granted an online token to. */
export const associatedUser = z.object({
  id: z.union([z.int().positive(), z.string().regex(/^\d{1,20}$/)]),
  first_name: z.string().nullish(),
  last_name: z.string().nullish(),
  email: z.string().nullish(),
  email_verified: z.boolean().nullish(),
  account_owner: z.boolean().nullish(),
});

export type MemberStatus = z.infer<typeof memberStatus>;
export type Role = z.infer<typeof role>;
