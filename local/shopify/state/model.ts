import { z } from "zod";

/** The one app that the simulator knows, as its developer registered it. */
export interface AppRegistration {
  clientId: string;
  clientSecret: string;
  webhookSecret: string;
  /** The portal's origin. The embedded page is at `/shopify` under it. */
  url: string;
  redirectUri: string;
  scopes: string[];
  /** Topic to URL. */
  webhooks: Record<string, string>;
}

export const myshopifyDomain = z.string().regex(/^[a-z0-9][a-z0-9-]{0,62}\.myshopify\.com$/, "not a myshopify name");

export const shopSettings = z.strictObject({
  status: z.enum(["open", "frozen", "locked", "closed"]),
  /** Seconds. */
  tokenLifetime: z.int().nonnegative(),
  /** Shopify's rule from 2027-01-01. A switch, so that nothing depends on today's date. */
  refuseNonExpiringTokens: z.boolean(),
  /** Shopify leaves open what a repeated refresh returns. `new-pair` kills the refresh token returned before. */
  retriedRefresh: z.enum(["same-pair", "new-pair"]),
  /** Shopify's SDKs disagree on whether query values are percent-encoded before they are signed. */
  querySigning: z.enum(["encoded", "decoded"]),
  bucketSize: z.number().positive(),
  /** Points a second. */
  restoreRate: z.number().positive(),
  latencyMs: z.number().nonnegative(),
});
export type ShopSettings = z.infer<typeof shopSettings>;

export const DEFAULT_SETTINGS: ShopSettings = {
  status: "open",
  tokenLifetime: 3600,
  refuseNonExpiringTokens: false,
  retriedRefresh: "same-pair",
  querySigning: "encoded",
  bucketSize: 1_000_000,
  restoreRate: 100_000,
  latencyMs: 0,
};

const fieldDefinition = z.strictObject({
  key: z.string().min(1),
  type: z.enum([
    "single_line_text_field",
    "multi_line_text_field",
    "json",
    "number_integer",
    "number_decimal",
    "boolean",
    "color",
    "url",
  ]),
  required: z.boolean().optional(),
});
export type FieldDefinition = z.infer<typeof fieldDefinition>;

export const MAX_FIELDS = 40;

export const metaobjectDefinition = z.strictObject({
  type: z.string().regex(/^(\$app:)?[\w-]{3,255}$/),
  fields: z.array(fieldDefinition).max(MAX_FIELDS),
});
export type MetaobjectDefinition = z.infer<typeof metaobjectDefinition>;

export const newShop = z.strictObject({
  /** `brand` or `brand.myshopify.com`. */
  name: z.string(),
  email: z.string().optional(),
  primaryDomain: z.string().optional(),
  aliases: z.array(z.string()).optional(),
  /** Staff besides the account owner, whom every shop has. */
  staff: z.array(z.strictObject({ email: z.string(), emailVerified: z.boolean().optional() })).optional(),
  ownerEmailVerified: z.boolean().optional(),
  /** Added to the default definitions; one of the same type replaces the default. */
  definitions: z.array(metaobjectDefinition).optional(),
  /** Gives the shop an id that a JavaScript number cannot hold. */
  largeId: z.boolean().optional(),
  settings: shopSettings.partial().optional(),
});
export type NewShop = z.infer<typeof newShop>;

export interface StaffMember {
  id: number;
  email: string;
  emailVerified: boolean;
  accountOwner: boolean;
}

export interface MetaobjectEntry {
  id: string;
  type: string;
  handle: string;
  values: { key: string; value: string }[];
  updatedAt: string;
}

/** Times are milliseconds since the epoch. */
export interface Token {
  value: string;
  kind: "expiring" | "non-expiring" | "custom-app" | "online" | "refresh";
  expiresAt: number | null;
  revoked: boolean;
  /** Only a custom app's token has scopes of its own; the others follow the installation. */
  scopes?: string[];
  /** The refresh token that was spent to get this one. */
  predecessor?: string;
  /** What this token was refreshed or migrated to, and until when asking again is allowed. */
  successor?: { access: string; refresh: string; repeatableUntil: number };
}

export interface AuthorizationCode {
  value: string;
  expiresAt: number;
  /** Set when the app asked for a per-user token. */
  userId?: number;
}

export interface Shop {
  /** Decimal digits. */
  id: string;
  name: string;
  /** The permanent myshopify name. */
  domain: string;
  aliases: string[];
  primaryDomain: string;
  email: string;
  staff: StaffMember[];
  settings: ShopSettings;
  /** Null while the app is not installed. */
  grantedScopes: string[] | null;
  codes: AuthorizationCode[];
  tokens: Token[];
  definitions: MetaobjectDefinition[];
  /** Keyed by `type/handle`. */
  entries: Record<string, MetaobjectEntry>;
}

/** A mistake by whoever drives the simulator, as opposed to an answer that Shopify would give. */
export class UsageError extends Error {}
