import type { DefinitionInput, ShopSettings } from "../../local/shopify/control-client.ts";

/** A type of the merchant's own, which a new shop does not have. */
export const CONFIG_DEFINITION: DefinitionInput = {
  type: "kustomizer_config",
  fields: [
    { key: "title", type: "single_line_text_field" },
    { key: "settings", type: "json" },
    { key: "count", type: "number_integer" },
  ],
};

/** Far beyond any plan of Shopify's, for work that must not wait for the bucket. */
export const UNTHROTTLED: Partial<ShopSettings> = { bucketSize: 1_000_000, restoreRate: 100_000 };
