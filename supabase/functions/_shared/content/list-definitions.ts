import pMap from "p-map";
import * as z from "zod";
import { hasReason } from "../api/api-error.ts";
import type { Definition, definitionList } from "../api/content/entries.ts";
import { typeKey } from "../api/content/entry-key.ts";
import { rpc } from "../platform/database/rpc.ts";
import type { ShopifyClient } from "../shopify/admin-api.ts";
import { getDefinitions, inferDefinition } from "../shopify/definitions.ts";
import type { OpenedStore } from "./open-store.ts";
import { PAGE_DEFINITION } from "./page-definition.ts";

const MAX_INFERRED_TYPES = 25;
const CONCURRENCY = 5;

const savedTypes = z.array(z.object({ type: z.string(), handle: z.string() }));

export async function listDefinitions(
  shopify: ShopifyClient,
  store: Promise<OpenedStore>,
): Promise<z.output<typeof definitionList.answer>> {
  try {
    // Asked even if the scope is not on record: the webhook that reports a new one may be late.
    return await getDefinitions(shopify);
  } catch (error) {
    if (!hasReason(error, "SHOPIFY_SCOPES_MISSING")) throw error;
    return { definitions: await knownDefinitions(await store, shopify), complete: false };
  }
}

/** The app's own type, and those that were saved through us. */
async function knownDefinitions(store: OpenedStore, shopify: ShopifyClient): Promise<Definition[]> {
  // A pasted token is another app's, and cannot reach our type.
  const own = store.credentials?.token_kind === "custom_app" ? [] : [PAGE_DEFINITION];
  const saved = await rpc("list_saved_types", { p_store_id: store.id, p_limit: MAX_INFERRED_TYPES }, savedTypes);
  const others = saved.filter((entry) => !own.some(({ type }) => type === typeKey(entry.type)));
  const inferred = await pMap(others, (entry) => inferDefinition(shopify, entry), { concurrency: CONCURRENCY });
  return [...own, ...inferred.filter((definition) => definition !== undefined)];
}
