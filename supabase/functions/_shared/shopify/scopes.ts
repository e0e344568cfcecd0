import { ApiError } from "../api/api-error.ts";
import { settings } from "../platform/settings/settings.ts";

/** Asked of every new install, and required of none, since older grants lack them. */
export const OPTIONAL_SCOPES = ["read_metaobject_definitions"];

export function scopesToAskFor(): string[] {
  return [...new Set([...settings.scopes, ...OPTIONAL_SCOPES])];
}

function missingScopes(granted: string[]): string[] {
  const isGranted = (scope: string): boolean =>
    granted.includes(scope) || granted.includes(scope.replace(/^(unauthenticated_)?read_/, "$1write_"));
  return settings.scopes.filter((scope) => !isGranted(scope));
}

/** The merchant can edit the scopes that we ask for, so what was granted has to be checked. */
export function requireScopes(granted: string[]): void {
  const missing = missingScopes(granted);
  if (missing.length === 0) return;
  const message = `The shop has not granted ${missing.join(", ")}. Grant every permission, and connect again.`;
  throw new ApiError("SHOPIFY_SCOPES_MISSING", { message, details: { missing_scopes: missing } });
}

/** A store whose scopes are not known lacks none. */
export function withMissingScopes<Store extends { scopes: string[] | null }>(
  store: Store,
): Store & { missing_scopes: string[] } {
  return { ...store, missing_scopes: store.scopes ? missingScopes(store.scopes) : [] };
}
