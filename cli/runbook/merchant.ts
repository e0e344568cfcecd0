import type { KustomizerClient } from "../../client/index.ts";

/** Whoever does the parts of the runbook that belong to a shop's owner. */
export interface Merchant {
  shop: string;
  /** Signed in as them. */
  api: KustomizerClient;
  /** Goes through the install route and Shopify's consent page, and links the store. */
  install(): Promise<void>;
  /** Throws unless the uninstall webhook may be sent. */
  allowUninstall(): Promise<void>;
}
