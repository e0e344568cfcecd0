import type { Target } from "./target.ts";

const PRODUCT_SETTING =
  /^(SUPABASE_(URL|DB_URL|\w+_KEYS?)$|(PUBLIC_)?SHOPIFY_|PORTAL_|PARTNER_|SMTP_|MAIL_|RATE_LIMIT_|AUTH_JWT_|MAINTENANCE_|KUSTOMIZER_SERVICE_)/;

export function isProductSetting(name: string): boolean {
  return PRODUCT_SETTING.test(name);
}

/**
 * Puts the target's settings where the functions' own code reads them, and takes away any other project's.
 * Returns the names of the variables that were overruled.
 */
export function loadSettings({ env }: Target): string[] {
  const overruled = Object.keys(process.env).filter(
    (name) => isProductSetting(name) && process.env[name] !== env[name],
  );
  for (const name of overruled) delete process.env[name];
  Object.assign(process.env, env);
  return overruled;
}
