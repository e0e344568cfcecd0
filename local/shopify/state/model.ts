import { z } from "zod";
import { type MetaobjectDefinition, metaobjectDefinition } from "../metaobjects/definitions.ts";

/** The one app that the simulator knows, as its developer registered it. */
export interface AppRegistration {
  /** The number in `app--<id>--<type>`. */
  id: number;
  clientId: string;
  /** The oldest that is not revoked, with which Shopify signs. */
  clientSecret: string;
  /** During a rotation, grants take this one too. */
  newSecret?: string | undefined;
  webhookSecret: string;
  /** The portal's origin. The embedded page is at `/shopify` under it. */
  url: string;
  redirectUri: string;
  scopes: string[];
  /** Installed with the app. */
  definitions: MetaobjectDefinition[];
  /** Topic to URL. */
  webhooks: Record<string, string>;
}

export const myshopifyDomain = z.string().regex(/^[a-z0-9][a-z0-9-]{0,62}\.myshopify\.com$/, "not a myshopify name");

export const shopSettings = z.strictObject({
  status: z.enum(["open", "frozen", "locked", "closed", "fraudulent"]),
  /** Seconds. */
  tokenLifetime: z.int().nonnegative(),
  /** Shopify's rule from 2027-01-01. A switch, so that nothing depends on today's date. */
  refuseNonExpiringTokens: z.boolean(),
  /** Shopify says that it will invalidate those left. They then get a 401, and `migratable` ones can still be migrated. */
  invalidateNonExpiringTokens: z.enum(["no", "migratable", "for-good"]),
  /** Shopify leaves open what a repeated refresh returns. `new-pair` kills the refresh token returned before. */
  retriedRefresh: z.enum(["same-pair", "new-pair"]),
  /** Shopify's SDKs disagree on whether query values are percent-encoded before they are signed. */
  querySigning: z.enum(["encoded", "decoded"]),
  /** Shopify's SDKs take a webhook's headers under either. */
  webhookHeaders: z.enum(["x-shopify", "shopify"]),
  bucketSize: z.number().positive(),
  /** Points a second. */
  restoreRate: z.number().positive(),
  latencyMs: z.number().nonnegative(),
  /** How long a change takes to reach lists. */
  indexLagMs: z.number().nonnegative(),
  /** Shopify may delete an app's own definitions and their entries after an uninstall. */
  uninstallDeletesAppData: z.boolean(),
});
export type ShopSettings = z.infer<typeof shopSettings>;

export const DEFAULT_SETTINGS: ShopSettings = {
  status: "open",
  tokenLifetime: 3600,
  refuseNonExpiringTokens: false,
  invalidateNonExpiringTokens: "no",
  retriedRefresh: "same-pair",
  querySigning: "encoded",
  webhookHeaders: "x-shopify",
  // Shopify's standard plan.
  bucketSize: 2000,
  restoreRate: 100,
  latencyMs: 0,
  indexLagMs: 2000,
  uninstallDeletesAppData: false,
};

export const newShop = z.strictObject({
  /** `brand` or `brand.myshopify.com`. */
  name: z.string(),
  /** What the merchant calls it. Left out, it is `name`. */
  displayName: z.string().optional(),
  email: z.string().optional(),
  primaryDomain: z.string().optional(),
  aliases: z.array(z.string()).optional(),
  /** Staff besides the account owner, whom every shop has. */
  staff: z.array(z.strictObject({ email: z.string(), emailVerified: z.boolean().optional() })).optional(),
  ownerEmailVerified: z.boolean().optional(),
  definitions: z.array(metaobjectDefinition).optional(),
  /** The ids of the products, files and the like that reference fields may name. */
  resources: z.array(z.string().regex(/^gid:\/\/shopify\/\w+\/\d+$/)).optional(),
  /** Gives the shop an id that a JavaScript number cannot hold. */
  largeId: z.boolean().optional(),
  settings: shopSettings.partial().optional(),
});
export type NewShop = z.input<typeof newShop>;

export interface StaffMember {
  id: number;
  email: string;
  emailVerified: boolean;
  accountOwner: boolean;
}

export const entryHandle = z.strictObject({ type: z.string(), handle: z.string() });
export type Handle = z.infer<typeof entryHandle>;

export const entryStatus = z.enum(["ACTIVE", "DRAFT"]);
export type Status = z.infer<typeof entryStatus>;

export function entryKey({ type, handle }: Handle): string {
  return `${type}/${handle.toLowerCase()}`;
}

export interface MetaobjectEntry extends Handle {
  id: string;
  /** Counts only while the type is publishable. */
  status: Status;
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
  /** Granted under the app's `newSecret`, so it outlives the old one. */
  underNewSecret?: boolean;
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
  displayName?: string | undefined;
  aliases: string[];
  primaryDomain: string;
  email: string;
  staff: StaffMember[];
  settings: ShopSettings;
  /** Null while the app is not installed. */
  grantedScopes: string[] | null;
  codes: AuthorizationCode[];
  tokens: Token[];
  /** The merchant's own, which belongs to no app. */
  storefrontToken: string;
  resources: string[];
  /** With resolved types. */
  definitions: MetaobjectDefinition[];
  /** By `entryKey`. */
  entries: Record<string, MetaobjectEntry>;
}

/** A mistake by whoever drives the simulator, as opposed to an answer that Shopify would give. */
export class UsageError extends Error {}
