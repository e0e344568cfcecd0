import { join } from "node:path";
import { generateApiKey } from "@supabase/lite";
import { z } from "zod";
import { randomHex } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { generateKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { readPrivateJson, writePrivateJson } from "../data-directory/private-file.ts";

const secrets = z.object({
  databasePassword: z.string(),
  /** The app as the simulator knows it. Fixed at the first start, so that a secret set wrongly later really fails. */
  shopifyApp: z.object({ clientId: z.string(), clientSecret: z.string(), webhookSecret: z.string() }),
  settings: z.record(z.string(), z.string()),
});

export type Secrets = z.infer<typeof secrets>;

/** The data directory's secrets. Each is generated the first time that it is missing. */
export async function loadSecrets(dataDir: string, env: Environment): Promise<Secrets> {
  const path = join(dataDir, "secrets.json");
  const fresh = await generateSecrets(env);
  const kept = await readPrivateJson(path, secrets);
  const merged = { ...fresh, ...kept, settings: { ...fresh.settings, ...kept?.settings } };
  await writePrivateJson(path, merged);
  return merged;
}

async function generateSecrets(env: Environment): Promise<Secrets> {
  const clientSecret = env.SHOPIFY_APP_CLIENT_SECRET || env.SHOPIFY_API_SECRET || `shpss_${randomHex(16)}`;
  return {
    databasePassword: randomHex(24),
    shopifyApp: {
      clientId: env.SHOPIFY_APP_CLIENT_ID || randomHex(16),
      clientSecret,
      webhookSecret: env.SHOPIFY_WEBHOOK_SECRET || clientSecret,
    },
    settings: {
      SUPABASE_SECRET_KEYS: JSON.stringify({ default: (await generateApiKey("secret")).key }),
      SUPABASE_PUBLISHABLE_KEYS: JSON.stringify({ default: (await generateApiKey("publishable")).key }),
      AUTH_JWT_SECRET: randomHex(32),
      SHOPIFY_OAUTH_FINALIZE_SECRET: randomHex(32),
      SHOPIFY_TOKEN_ENCRYPTION_KEY: generateKey(),
      SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY: generateKey(),
      KUSTOMIZER_SERVICE_KEY: randomHex(32),
      MAINTENANCE_SECRET: randomHex(32),
    },
  };
}
