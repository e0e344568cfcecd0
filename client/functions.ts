import type { Functions } from "./api.ts";

export type FunctionName = keyof Functions;
export type Body<Name extends FunctionName> = Functions[Name]["body"];
export type Answer<Name extends FunctionName> = Functions[Name]["answer"];

export function methodOf(name: FunctionName): "GET" | "POST" {
  return name === "health" ? "GET" : "POST";
}

/** A function that only reads says so in its name. Any other is taken to change something. */
export function onlyReads(name: FunctionName): boolean {
  return name === "health" || name === "kustomizer_auth" || /_(get|list)$/.test(name);
}

const TAKES_KEY: readonly FunctionName[] = [
  "invite_organization_user",
  "invite_store_user",
  "kustomizer_history_restore",
  "kustomizer_shopify_metaobject_delete",
  "kustomizer_shopify_metaobject_upsert",
  "organization_create",
  "store_api_key_create",
  "store_credits_spend",
];

/** Any other function would ignore an `idempotency_key`. */
export function takesKey(name: FunctionName): boolean {
  return TAKES_KEY.includes(name);
}
