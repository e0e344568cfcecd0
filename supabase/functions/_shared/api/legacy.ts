import * as z from "zod";
import { defineApi } from "./define.ts";
import { MAX_TYPED_LENGTH } from "./domain-name.ts";

const credentialsOutcome = z.enum([
  "imported",
  // The store has a newer token already.
  "kept",
  // The legacy tables hold none.
  "missing",
  // No configured key opens it.
  "unreadable",
  // Shopify refuses it.
  "rejected",
  // Shopify could not be asked. A later sync tries again.
  "unverified",
  // It is older than an uninstall or a disconnection.
  "outdated",
]);

const skipReason = z.enum(["NO_SHOPIFY_DOMAIN", "OWNED_BY_ANOTHER", "OUT_OF_TIME", "IMPORT_FAILED"]);

const syncedStore = z.object({
  domain: z.string(),
  shopify_domain: z.string(),
  source: z.enum(["shops", "v_legacy_store_users", "shop_email"]).describe("What names the store's owner."),
  credentials: credentialsOutcome,
});

const skippedStore = z.object({ domain: z.string(), reason: skipReason });

export type CredentialsOutcome = z.infer<typeof credentialsOutcome>;
export type SyncedStore = z.infer<typeof syncedStore>;
export type SkippedStore = z.infer<typeof skippedStore>;

export const syncFromLegacy = defineApi({
  name: "sync_owner_stores_from_legacy",
  summary: "Imports the caller's legacy shops, and links unowned stores whose Shopify email is the caller's.",
  credentials: ["user"],
  body: z.object({
    link_only: z.boolean().nullish().describe("True links stores, and imports nothing."),
    only: z
      .array(z.string().max(MAX_TYPED_LENGTH))
      .nullish()
      .describe("To go on after OUT_OF_TIME: the domain of each shop that was skipped so."),
  }),
  answer: z.object({
    synced: z.int(),
    credentials_synced: z.int(),
    stores: z.array(syncedStore),
    skipped: z.array(skippedStore),
  }),
});
