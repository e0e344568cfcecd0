import type { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { PageEnvironment } from "./environment.ts";

export function embeddedEnvironment(settings: Settings): PageEnvironment {
  return {
    supabaseUrl: settings.supabaseUrl,
    publicShopifyInstallUrl: settings.publicInstallUrl,
    shopifyClientId: settings.clientIdIfSet,
    shopifyOriginOverride: settings.shopifyOriginOverride,
    links: settings.links,
  };
}

export function portalEnvironment(settings: Settings): PageEnvironment {
  return { ...embeddedEnvironment(settings), supabasePublishableKey: settings.supabasePublishableKey };
}
