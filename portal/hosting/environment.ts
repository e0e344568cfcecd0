/** The public settings. They go into the page, so that one build serves any deployment. */
export interface PageEnvironment {
  supabaseUrl: string;
  /** Not in Shopify's admin, where nobody signs in. */
  supabasePublishableKey?: string;
  publicShopifyInstallUrl: string;
  shopifyClientId?: string;
  shopifyOriginOverride?: string;
  links: { support?: string; billing?: string; privacy?: string; terms?: string };
}

export const ENVIRONMENT_ELEMENT_ID = "environment";

/** Adds the settings to a page, as data that the browser does not run. */
export function withEnvironment(page: string, environment: PageEnvironment): string {
  const json = JSON.stringify(environment).replaceAll("<", "\\u003c");
  const element = `<script type="application/json" id="${ENVIRONMENT_ELEMENT_ID}">${json}</script>`;
  return page.replace("</head>", () => `${element}</head>`);
}
