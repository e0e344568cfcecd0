import { define, owningApp, resolveType } from "../metaobjects/definitions.ts";
import type { AppRegistration, Shop, Token } from "../state/model.ts";
import type { ShopRegistry } from "../state/shop-registry.ts";
import type { World } from "../world.ts";

export const DAY_SECONDS = 86_400;
const REFRESH_TOKEN_LIFETIME = 90 * DAY_SECONDS;

export interface TokenPair {
  access: Token;
  refresh: Token;
}

export interface TokenAnswer {
  access_token: string;
  scope: string;
  expires_in?: number;
  refresh_token?: string;
  refresh_token_expires_in?: number;
}

export function isLive(token: Token): boolean {
  return !token.revoked && (token.expiresAt === null || token.expiresAt > Date.now());
}

/** Adds the `read_x` that each `write_x` implies. */
export function withImpliedScopes(scopes: string[]): string[] {
  return [...new Set(scopes.flatMap((scope) => [scope, scope.replace(/^write_/, "read_")]))];
}

/** The `scope` of a token answer leaves implied scopes out. */
export function scopeList(scopes: string[] | null): string {
  const granted = scopes ?? [];
  return granted.filter((scope) => !(scope.startsWith("read_") && granted.includes(`write_${scope.slice(5)}`))).join();
}

/** Every way of installing ends here, and so does a deploy to a shop that has the app. */
export function install(app: AppRegistration, shop: Shop, scopes: string[] = app.scopes): void {
  shop.grantedScopes = scopes;
  for (const declared of app.definitions) {
    // A type of that name may have been defined by hand, and its values must not vanish.
    const before = shop.definitions.find(({ type }) => type === resolveType(declared.type, app.id))?.fields ?? [];
    const undeclared = before.filter(({ key }) => !declared.fields.some((field) => field.key === key));
    define(shop, app.id, { ...declared, fields: [...declared.fields, ...undeclared] });
  }
}

/** Ends every token and code of the app. A custom app is another app, so its token lives on. */
export function uninstall({ app, index }: World, shop: Shop): void {
  shop.grantedScopes = null;
  shop.codes = [];
  for (const token of shop.tokens) if (token.kind !== "custom-app") token.revoked = true;
  if (!shop.settings.uninstallDeletesAppData) return;
  shop.definitions = shop.definitions.filter(({ type }) => owningApp(type) !== app.id);
  for (const [key, { type }] of Object.entries(shop.entries)) {
    if (owningApp(type) === app.id) index.write(shop, key, undefined);
  }
}

export function retireRefreshTokens(shop: Shop): void {
  for (const token of shop.tokens) if (token.kind === "refresh") token.revoked = true;
}

export function mintPair(
  registry: ShopRegistry,
  shop: Shop,
  lifetime: number = shop.settings.tokenLifetime,
  refreshLifetime: number = REFRESH_TOKEN_LIFETIME,
): TokenPair {
  return {
    access: registry.mintToken(shop, "expiring", lifetime),
    refresh: registry.mintToken(shop, "refresh", refreshLifetime),
  };
}

export function pairAnswer(shop: Shop, { access, refresh }: TokenPair): Required<TokenAnswer> {
  return {
    access_token: access.value,
    scope: scopeList(shop.grantedScopes),
    expires_in: secondsLeft(access),
    refresh_token: refresh.value,
    refresh_token_expires_in: secondsLeft(refresh),
  };
}

function secondsLeft(token: Token): number {
  return Math.max(0, Math.ceil(((token.expiresAt ?? 0) - Date.now()) / 1000));
}
