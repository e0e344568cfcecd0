import * as z from "zod";
import type { MemberStatus, Role } from "../api/fields.ts";
import { optionalCredentials } from "../credentials/credentials.ts";
import { sealGrant } from "../credentials/sealed-tokens.ts";
import type { CheckedGrant } from "../credentials/verify-grant.ts";
import { sha256Hex } from "../platform/crypto/digest.ts";
import type { Database, Json } from "../platform/database/database.types.ts";
import { rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";

export interface Actor {
  kind: Database["public"]["Enums"]["actor_kind"];
  name?: string | null | undefined;
}

export type Member = { email: string; role: Role; status: MemberStatus; invited_by: string | undefined };

/** What a store brings along from the old app. */
export interface Inheritance {
  name: string | undefined;
  /** The first is its wish for the canonical domain. */
  domains: string[];
  members: Member[];
}

export interface StoreToSave {
  /** The store that the shop is believed to be, if it has one. */
  id: string | null;
  source: "oauth" | "session" | "custom_app" | "legacy";
  shopDomain: string;
  actor: Actor;
  checked?: (CheckedGrant & { legacyChangedAt?: string | null }) | undefined;
  legacy?: Inheritance | undefined;
  /** The canonical domain for a new store that the legacy tables give none. */
  domain?: string | undefined;
  /** The owner for a store that has none. If `required`, another owner's store is refused. */
  owner?: { email?: string; userId?: string | undefined; personId?: string; required?: boolean } | undefined;
  /** Whom finalize names. They get a store that has nobody, and naming its owner ends a hold. */
  ownerEmail?: string | undefined;
  /** Kept, as a hash, if the store ends up unowned or held. */
  claimToken?: string | undefined;
}

const savedStore = z.object({
  store_id: z.string(),
  domain: z.string(),
  shopify_domain: z.string(),
  owner_email: z.string().nullable(),
  has_claim: z.boolean(),
  grant: z.enum(["saved", "kept", "outdated"]).nullable(),
  credentials: optionalCredentials,
  last_validated_at: z.string().nullable(),
});
const saveAnswer = z.union([z.object({ other_store_id: z.string() }), savedStore]);

export type SavedStore = z.infer<typeof savedStore>;

/** Writes store, domains, owner, licence, team and credentials in one transaction. */
export async function saveStore(store: StoreToSave): Promise<SavedStore> {
  const id = store.id ?? crypto.randomUUID();
  const args = { p_store: storeInput(id, store), p_grant: await grantInput(id, store) };
  const answer = await rpc("save_store", args, saveAnswer);
  // Tokens are sealed for one store, so they are sealed again if another request has just created this one.
  return "other_store_id" in answer ? await saveStore({ ...store, id: answer.other_store_id }) : answer;
}

/** The permanent name first. */
export function shopDomainsOf({ shopDomain, checked }: Pick<StoreToSave, "shopDomain" | "checked">): string[] {
  return [...new Set([checked?.shop?.shopDomain ?? shopDomain, shopDomain])];
}

function storeInput(id: string, store: StoreToSave): Json {
  const { source, legacy, owner, actor, claimToken } = store;
  const shop = store.checked?.shop;
  return {
    id,
    source,
    shopify_shop_id: shop?.id,
    shop_domains: shopDomainsOf(store),
    shop_email: shop?.email,
    shop_name: shop?.name,
    name: legacy?.name,
    domains: [legacy?.domains[0], store.domain].filter((name) => name !== undefined),
    aliases: legacy?.domains,
    primary_domain: shop?.primaryDomain,
    named_email: store.ownerEmail,
    owner_email: owner?.email,
    owner_user_id: owner?.userId,
    owner_person_id: owner?.personId,
    owner_required: owner?.required ?? false,
    members: legacy?.members,
    claim_hash: claimToken && sha256Hex(claimToken),
    actor_kind: actor.kind,
    actor: actor.name,
  };
}

async function grantInput(id: string, { checked, source }: StoreToSave): Promise<Json | undefined> {
  if (!checked) return undefined;
  const { grant, checkedAt, shop, legacyChangedAt } = checked;
  const isOurGrant = source === "oauth" || source === "session";
  return {
    ...(await sealGrant(id, grant, checkedAt)),
    hash: sha256Hex(`${grant.access_token} ${grant.refresh_token ?? ""}`),
    token_kind: source === "custom_app" ? "custom_app" : grant.refresh_token ? "expiring" : "non_expiring",
    client_id: isOurGrant ? settings.clientIdIfSet : undefined,
    scopes: shop?.scopes,
    legacy_changed_at: legacyChangedAt,
  };
}
