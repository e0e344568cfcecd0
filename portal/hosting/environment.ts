/** The portal's public settings. They go into the page, so that one build serves any deployment. */
export interface PortalEnvironment {
  supabaseUrl: string;
  supabasePublishableKey: string;
  publicShopifyInstallUrl: string;
}

export const ENVIRONMENT_ELEMENT_ID = "environment";
export const DEFAULT_INSTALL_URL = "/api/shopify/install";

/** Adds the settings to the built index.html, as data that the browser does not run. */
export function withEnvironment(page: string, environment: PortalEnvironment): string {
  const json = JSON.stringify(environment).replaceAll("<", "\\u003c");
  const element = `<script type="application/json" id="${ENVIRONMENT_ELEMENT_ID}">${json}</script>`;
  return page.replace("</head>", () => `${element}</head>`);
}
