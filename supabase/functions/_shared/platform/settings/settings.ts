import { Buffer } from "node:buffer";
import process from "node:process";
import * as z from "zod";
import { sha256Hex } from "../crypto/digest.ts";
import { KeyRing, parseKey } from "../crypto/key-ring.ts";
import { type Environment, SettingError, SettingReader } from "./reader.ts";

export const DEFAULT_SCOPES = "read_metaobjects,write_metaobjects";
export const DEFAULT_API_VERSION = "2026-10";
const DEFAULT_INSTALL_URL = "/api/shopify/install";
const DEFAULT_RATE_LIMIT = 600;
const SECRET_ID_LENGTH = 12;
export const KEY = "SHOPIFY_TOKEN_ENCRYPTION_KEY";
export const LEGACY_KEYS = ["SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY", "SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY"];
const LOOPBACK_ORIGIN = /^https?:\/\/(127(\.\d{1,3}){3}|localhost|\[::1\])(:\d{1,5})?\/?$/;

type Links = Record<"support" | "billing" | "privacy" | "terms", string | undefined>;

/** Every setting of the product. Reading one that is missing or malformed throws a SettingError. */
export class Settings {
  readonly #read: SettingReader;
  #ring: { source: string; value: KeyRing } | undefined;

  constructor(env: Environment) {
    this.#read = new SettingReader(env);
  }

  get supabaseUrl(): string {
    return this.#read.origin("SUPABASE_URL");
  }

  get supabaseSecretKey(): string {
    return this.#read.supabaseKey("SUPABASE_SECRET_KEYS", "SUPABASE_SERVICE_ROLE_KEY");
  }

  /** It goes into the portal's page, so a secret key given by mistake is refused. */
  get supabasePublishableKey(): string {
    const key = this.#read.supabaseKey("SUPABASE_PUBLISHABLE_KEYS", "SUPABASE_ANON_KEY");
    const claims = Buffer.from(key.split(".")[1] ?? "", "base64").toString();
    if (key.startsWith("sb_secret_") || claims.includes('"service_role"')) {
      throw new SettingError("SUPABASE_PUBLISHABLE_KEYS", "(or SUPABASE_ANON_KEY) holds a secret key");
    }
    return key;
  }

  /** Auth's public keys, as a key set or a bare list. Having them saves each new isolate a request. */
  get authPublicKeys(): object[] {
    const keys = z.array(z.looseObject({}));
    const keySet = keys.or(z.object({ keys }).transform((set) => set.keys));
    return this.#read.json("SUPABASE_JWKS", keySet, "a JSON Web Key Set") ?? [];
  }

  /** Only for projects whose access tokens are HS256. It saves asking Auth about each one. */
  get authJwtSecret(): string | undefined {
    return this.#read.optional("AUTH_JWT_SECRET");
  }

  get portalUrl(): string {
    return this.#read.origin("PORTAL_URL");
  }

  /** Where people find help, pay, and read our terms. Each is optional. */
  get links(): Links {
    return {
      support: this.#read.link("SUPPORT_URL"),
      billing: this.#read.link("BILLING_URL"),
      privacy: this.#read.link("PRIVACY_URL"),
      terms: this.#read.link("TERMS_URL"),
    };
  }

  get publicInstallUrl(): string {
    return this.#read.optional("PUBLIC_SHOPIFY_INSTALL_URL") ?? DEFAULT_INSTALL_URL;
  }

  get clientId(): string {
    return this.#read.required("SHOPIFY_APP_CLIENT_ID");
  }

  get clientIdIfSet(): string | undefined {
    return this.#read.optional("SHOPIFY_APP_CLIENT_ID");
  }

  get clientSecret(): string {
    return this.#read.required("SHOPIFY_APP_CLIENT_SECRET", "SHOPIFY_API_SECRET");
  }

  /** Names the client secret without revealing it. */
  get clientSecretId(): string | undefined {
    const secret = this.#read.optional("SHOPIFY_APP_CLIENT_SECRET") ?? this.#read.optional("SHOPIFY_API_SECRET");
    return secret && sha256Hex(`kustomizer client secret id ${secret}`).slice(0, SECRET_ID_LENGTH);
  }

  /** What Shopify may sign with. During a rotation it keeps to the previous secret, until that is revoked. */
  get signingSecrets(): string[] {
    return [this.clientSecret, ...this.#read.list("SHOPIFY_APP_CLIENT_SECRET_PREVIOUS")];
  }

  /** The current one first. While the client secret is rotated, both of those count too. */
  get webhookSecrets(): string[] {
    return [
      this.#read.required("SHOPIFY_WEBHOOK_SECRET"),
      ...this.#read.list("SHOPIFY_WEBHOOK_SECRET_PREVIOUS"),
      ...(this.#read.optional("SHOPIFY_APP_CLIENT_SECRET_PREVIOUS") ? this.signingSecrets : []),
    ];
  }

  get scopes(): string[] {
    const scopes = this.#read.matching("SHOPIFY_APP_SCOPES", /^[a-z_]+[a-z_,\s]*$/, "scopes separated by commas");
    return scopes ? this.#read.list("SHOPIFY_APP_SCOPES") : DEFAULT_SCOPES.split(",");
  }

  get apiVersion(): string {
    const expected = `a version such as ${DEFAULT_API_VERSION}`;
    return this.#read.matching("SHOPIFY_API_VERSION", /^\d{4}-(01|04|07|10)$/, expected) ?? DEFAULT_API_VERSION;
  }

  get redirectUri(): string {
    return this.#read.url("SHOPIFY_OAUTH_REDIRECT_URI");
  }

  get installFallbackUrl(): string {
    return this.#read.url("SHOPIFY_INSTALL_FALLBACK_URL");
  }

  get shopifyOriginOverride(): string | undefined {
    const expected = "a loopback origin, such as http://127.0.0.1:9000";
    return this.#read.matching("SHOPIFY_ORIGIN_OVERRIDE", LOOPBACK_ORIGIN, expected)?.replace(/\/$/, "");
  }

  get migrateTokens(): boolean {
    return this.#read.flag("SHOPIFY_MIGRATE_TOKENS");
  }

  get finalizeSecret(): string {
    return this.#read.required("SHOPIFY_OAUTH_FINALIZE_SECRET");
  }

  get serviceKey(): string {
    return this.#read.required("KUSTOMIZER_SERVICE_KEY");
  }

  get maintenanceSecret(): string {
    return this.#read.required("MAINTENANCE_SECRET");
  }

  /** Unset, no mail is sent. */
  get smtpUrl(): string | undefined {
    const url = this.#read.optional("SMTP_URL");
    if (url && !(/^smtps?:\/\/[^\s/]\S*$/.test(url) && URL.canParse(url))) {
      throw new SettingError("SMTP_URL", "must be a URL such as smtps://user:password@host:465");
    }
    return url;
  }

  get mailFrom(): string {
    return this.#read.required("MAIL_FROM");
  }

  get rateLimitPerMinute(): number {
    const expected = "a whole number from 1 to 999999999";
    return Number(this.#read.matching("RATE_LIMIT_PER_MINUTE", /^[1-9]\d{0,8}$/, expected) ?? DEFAULT_RATE_LIMIT);
  }

  /** Undefined keeps the activity log for ever. */
  get activityRetentionDays(): number | undefined {
    const days = this.#read.matching(
      "ACTIVITY_RETENTION_DAYS",
      /^[1-9]\d{0,3}$/,
      "a number of days from 1 to 9999, or unset",
    );
    return days === undefined ? undefined : Number(days);
  }

  /** For the local stack, whose partners run on the same machine. */
  get partnerAllowLoopback(): boolean {
    return this.#read.flag("PARTNER_ALLOW_LOOPBACK");
  }

  get keyRing(): KeyRing {
    const current = this.#read.required(KEY);
    const legacy = LEGACY_KEYS.flatMap((name) => this.#read.list(name).map((text) => ({ name, text })));
    const source = [current, ...legacy.map(({ text }) => text)].join();
    if (this.#ring?.source !== source) {
      const legacyKeys = legacy.map(({ name, text }) => parseKey(text) ?? malformedKey(name));
      this.#ring = { source, value: new KeyRing(parseKey(current) ?? malformedKey(KEY), legacyKeys) };
    }
    return this.#ring.value;
  }
}

function malformedKey(name: string): never {
  throw new SettingError(name, "holds a key that is not 32 bytes in base64 or hex");
}

export const settings = new Settings(process.env);
