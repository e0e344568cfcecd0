import { join } from "node:path";
import { CALLBACK_PATH } from "../portal/hosting/paths.ts";
import { DEFAULT_SCOPES } from "../supabase/functions/_shared/settings/settings.ts";
import type { Secrets } from "./secrets.ts";
import { type Simulator, startSimulator } from "./shopify/simulator.ts";
import type { Environment } from "./stack-options.ts";

interface ShopifyOptions {
  url: string;
  dataDir: string;
  secrets: Secrets;
  env: Environment;
}

/** Starts the simulator with our app registered in it. */
export async function startShopify({ url, dataDir, secrets, env }: ShopifyOptions): Promise<Simulator> {
  const otherTopics = new URL("/functions/v1/shopify_webhooks", url).href;
  return await startSimulator({
    stateFile: join(dataDir, "shopify.json"),
    app: {
      ...secrets.shopifyApp,
      url,
      redirectUri: env.SHOPIFY_OAUTH_REDIRECT_URI || `${url}${CALLBACK_PATH}`,
      scopes: (env.SHOPIFY_APP_SCOPES || DEFAULT_SCOPES).split(",").map((scope) => scope.trim()),
      webhooks: {
        "app/uninstalled": new URL("/functions/v1/shopify_app_uninstalled", url).href,
        "app/scopes_update": otherTopics,
        "customers/data_request": otherTopics,
        "customers/redact": otherTopics,
        "shop/redact": otherTopics,
      },
    },
  });
}
