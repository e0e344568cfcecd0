import { CALLBACK_PATH } from "../../portal/hosting/paths.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import {
  DEFAULT_API_VERSION,
  DEFAULT_SCOPES,
  Settings as ProductSettings,
} from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Secrets } from "./secrets.ts";

/** What the functions and the Vercel routes find in their environment. */
export type Settings = Record<string, string>;

export interface Addresses {
  url: string;
  databaseUrl: string;
  smtpUrl: string;
  shopifyOrigin: string;
}

/** Settings with no local default, in force only when given. */
const OPTIONAL = [
  "SHOPIFY_API_SECRET",
  "SHOPIFY_APP_CLIENT_SECRET_PREVIOUS",
  "SHOPIFY_LEGACY_TOKEN_ENCRYPTION_KEY",
  "SHOPIFY_WEBHOOK_SECRET_PREVIOUS",
  "SHOPIFY_MIGRATE_TOKENS",
  "ACTIVITY_RETENTION_DAYS",
  "PUBLIC_SHOPIFY_INSTALL_URL",
  "SUPPORT_URL",
  "BILLING_URL",
  "PRIVACY_URL",
  "TERMS_URL",
];

export function resolveSettings(secrets: Secrets, addresses: Addresses, env: Environment): Settings {
  const { url, databaseUrl, smtpUrl, shopifyOrigin } = addresses;
  const { clientId, clientSecret, webhookSecret } = secrets.shopifyApp;
  const defaults: Environment = {
    ...secrets.settings,
    SUPABASE_URL: url,
    SUPABASE_DB_URL: databaseUrl,
    PORTAL_URL: url,
    SHOPIFY_APP_CLIENT_ID: clientId,
    // A default here would hide the same secret given under its other name.
    SHOPIFY_APP_CLIENT_SECRET: env.SHOPIFY_API_SECRET ? undefined : clientSecret,
    SHOPIFY_WEBHOOK_SECRET: env.SHOPIFY_APP_CLIENT_SECRET || env.SHOPIFY_API_SECRET || webhookSecret,
    SHOPIFY_OAUTH_REDIRECT_URI: `${url}${CALLBACK_PATH}`,
    SHOPIFY_APP_SCOPES: DEFAULT_SCOPES,
    SHOPIFY_API_VERSION: DEFAULT_API_VERSION,
    SHOPIFY_INSTALL_FALLBACK_URL: `${shopifyOrigin.replace(/\/+$/, "")}/install`,
    SHOPIFY_ORIGIN_OVERRIDE: shopifyOrigin,
    RATE_LIMIT_PER_MINUTE: "600",
    SMTP_URL: smtpUrl,
    MAIL_FROM: "Kustomizer <no-reply@kustomizer.example>",
    PARTNER_ALLOW_LOOPBACK: "true",
  };
  // An older key counts only where the generated one is overruled, so that a hosted project's in the shell stays out.
  const olderKeys = [
    ...(env.SUPABASE_SECRET_KEYS ? ["SUPABASE_SERVICE_ROLE_KEY"] : []),
    ...(env.SUPABASE_PUBLISHABLE_KEYS ? ["SUPABASE_ANON_KEY"] : []),
  ];
  const settings: Settings = {};
  for (const name of [...Object.keys(defaults), ...OPTIONAL, ...olderKeys]) {
    const value = env[name] ?? defaults[name];
    if (value !== undefined) settings[name] = value;
  }
  return settings;
}

/** For the settings that the stack itself cannot run without. */
export function requiredSetting(settings: Settings, name: string): string {
  const value = settings[name];
  if (!value) throw new Error(`${name} is empty. Give it a value, or unset it to use the generated one.`);
  return value;
}

/** The key that the functions will choose. */
export function defaultApiKey(settings: Settings, name: "SUPABASE_SECRET_KEYS" | "SUPABASE_PUBLISHABLE_KEYS"): string {
  const product = new ProductSettings(settings);
  return name === "SUPABASE_SECRET_KEYS" ? product.supabaseSecretKey : product.supabasePublishableKey;
}
