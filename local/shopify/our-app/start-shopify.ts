import { createHash } from "node:crypto";
import { join } from "node:path";
import { CALLBACK_PATH } from "../../../portal/hosting/paths.ts";
import type { Environment } from "../../../supabase/functions/_shared/platform/settings/reader.ts";
import { DEFAULT_SCOPES } from "../../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Secrets } from "../../settings/secrets.ts";
import { type Simulator, startSimulator } from "../simulator.ts";
import { readAppConfig } from "./app-config.ts";

interface ShopifyOptions {
  url: string;
  dataDir: string;
  secrets: Secrets;
  env: Environment;
}

function splitScopes(list: string): string[] {
  return list.split(",").map((scope) => scope.trim());
}

/** Starts the simulator with our app registered in it. */
export async function startShopify({ url, dataDir, secrets, env }: ShopifyOptions): Promise<Simulator> {
  const otherTopics = new URL("/functions/v1/shopify_webhooks", url).href;
  const declared = readAppConfig();
  // SHOPIFY_APP_SCOPES takes the place of the required scopes. The file adds the optional ones.
  const optional = splitScopes(declared.scopes).filter((scope) => !splitScopes(DEFAULT_SCOPES).includes(scope));
  return await startSimulator({
    stateFile: join(dataDir, "shopify.json"),
    app: {
      ...secrets.shopifyApp,
      // Drawn from the client id, which a data directory keeps.
      id: createHash("sha256").update(secrets.shopifyApp.clientId).digest().readUIntBE(0, 5),
      url,
      redirectUri: env.SHOPIFY_OAUTH_REDIRECT_URI || `${url}${CALLBACK_PATH}`,
      scopes: [...new Set([...splitScopes(env.SHOPIFY_APP_SCOPES || DEFAULT_SCOPES), ...optional])],
      definitions: declared.definitions,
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
