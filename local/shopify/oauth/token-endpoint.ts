import type { Shop, StaffMember, Token } from "../state/model.ts";
import { findStaff } from "../state/shop-registry.ts";
import type { ApiCall } from "../traffic/api-route.ts";
import type { World } from "../world.ts";
import { readIdToken } from "./id-token.ts";
import {
  DAY_SECONDS,
  isLive,
  mintPair,
  pairAnswer,
  retireRefreshTokens,
  scopeList,
  type TokenPair,
} from "./installation.ts";

const TOKEN_EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
const ID_TOKEN = "urn:ietf:params:oauth:token-type:id_token";
const OFFLINE_TOKEN = "urn:shopify:params:oauth:token-type:offline-access-token";
const ONLINE_TOKEN = "urn:shopify:params:oauth:token-type:online-access-token";
const REFRESH_REPEATABLE_MS = 30 * DAY_SECONDS * 1000;
const MIGRATION_REPEATABLE_MS = 7 * DAY_SECONDS * 1000;

type Params = Record<string, string | undefined>;
type Grant = (world: World, shop: Shop, params: Params) => Response | Promise<Response>;

const GRANTS = {
  code: redeemCode,
  exchange: exchangeIdToken,
  "online-exchange": exchangeIdToken,
  refresh,
  migration: migrate,
  unsupported: () => refuse(400, "unsupported_grant_type", "The grant type is not supported"),
} satisfies Record<string, Grant>;

export function tokenCall(world: World, shop: Shop, request: Request, body: string): ApiCall {
  const params = readParams(request.headers.get("content-type") ?? "", body);
  const operation = grantName(params ?? {});
  return {
    operation,
    async run(): Promise<Response> {
      if (!params) return refuse(400, "invalid_request", "The body must be JSON or a form");
      const { clientId, clientSecret, newSecret } = world.app;
      const isNewSecret = newSecret !== undefined && params.client_secret === newSecret;
      if (params.client_id !== clientId || (params.client_secret !== clientSecret && !isNewSecret)) {
        return refuse(400, "invalid_client", "Missing or invalid client credentials");
      }
      const earlier = shop.tokens.length;
      const answer = await GRANTS[operation](world, shop, params);
      // A pair that a repeat is given again stays under the secret of the first request.
      const granted = isNewSecret ? await answer.clone().text() : "";
      for (const token of shop.tokens.slice(earlier)) if (granted.includes(token.value)) token.underNewSecret = true;
      return answer;
    },
  };
}

function readParams(contentType: string, body: string): Params | undefined {
  if (contentType.startsWith("application/x-www-form-urlencoded")) return Object.fromEntries(new URLSearchParams(body));
  if (!contentType.startsWith("application/json")) return undefined;
  try {
    return Object.fromEntries(Object.entries(JSON.parse(body)).map(([key, value]) => [key, String(value)]));
  } catch {
    return undefined;
  }
}

function grantName(params: Params): keyof typeof GRANTS {
  switch (params.grant_type) {
    case undefined:
    case "authorization_code":
      return "code";
    case "refresh_token":
      return "refresh";
    case TOKEN_EXCHANGE:
      if (params.subject_token_type === OFFLINE_TOKEN) return "migration";
      return params.requested_token_type === ONLINE_TOKEN ? "online-exchange" : "exchange";
    default:
      return "unsupported";
  }
}

function redeemCode(world: World, shop: Shop, params: Params): Response {
  const code = shop.codes.find(({ value, expiresAt }) => value === params.code && expiresAt > Date.now());
  if (!code) return refuse(400, "invalid_request", "The authorization code was not found or was already used");
  shop.codes = shop.codes.filter((other) => other !== code);
  return code.userId ? grantOnline(world, shop, findStaff(shop, code.userId)) : grantOffline(world, shop, params);
}

async function exchangeIdToken(world: World, shop: Shop, params: Params): Promise<Response> {
  if (params.subject_token_type !== ID_TOKEN) return refuse(400, "invalid_request", "Invalid subject_token_type");
  const requested = params.requested_token_type ?? OFFLINE_TOKEN;
  if (requested !== OFFLINE_TOKEN && requested !== ONLINE_TOKEN) {
    return refuse(400, "invalid_request", "Invalid requested_token_type");
  }
  const user = await readIdToken(world.app, shop, params.subject_token ?? "");
  if (!user || !shop.grantedScopes) return refuseSubject();
  return requested === ONLINE_TOKEN ? grantOnline(world, shop, user) : grantOffline(world, shop, params);
}

function refresh(world: World, shop: Shop, params: Params): Response {
  const { registry } = world;
  const spent = registry.findToken(shop, params.refresh_token);
  if (spent?.kind !== "refresh" || !isLive(spent) || repeatWindowClosed(spent)) {
    return refuse(401, "invalid_request", "This request requires an active refresh_token");
  }
  const predecessor = registry.findToken(shop, spent.predecessor);
  if (predecessor) predecessor.revoked = true;

  const earlier = successorPair(world, shop, spent);
  let pair: TokenPair;
  if (earlier && shop.settings.retriedRefresh === "same-pair") {
    const { tokenLifetime } = shop.settings;
    pair = isLive(earlier.access)
      ? earlier
      : { ...earlier, access: registry.mintToken(shop, "expiring", tokenLifetime) };
  } else {
    if (earlier) earlier.refresh.revoked = true;
    pair = mintPair(registry, shop);
    pair.refresh.predecessor = spent.value;
  }
  recordSuccessor(spent, pair, REFRESH_REPEATABLE_MS);
  return Response.json(pairAnswer(shop, pair));
}

function migrate(world: World, shop: Shop, params: Params): Response {
  if (params.requested_token_type !== OFFLINE_TOKEN || params.expiring !== "1") {
    return refuse(400, "invalid_request", "An offline token can only be exchanged for an expiring offline token");
  }
  const old = world.registry.findToken(shop, params.subject_token);
  if (old?.kind !== "non-expiring") return refuseSubject();

  const earlier = successorPair(world, shop, old);
  if (earlier) {
    return earlier.refresh.revoked || repeatWindowClosed(old)
      ? refuseSubject()
      : Response.json(pairAnswer(shop, earlier));
  }
  if (!isLive(old) || shop.settings.invalidateNonExpiringTokens === "for-good") return refuseSubject();

  old.revoked = true;
  retireRefreshTokens(shop);
  const pair = mintPair(world.registry, shop);
  recordSuccessor(old, pair, MIGRATION_REPEATABLE_MS);
  return Response.json(pairAnswer(shop, pair));
}

function grantOffline({ registry }: World, shop: Shop, params: Params): Response {
  retireRefreshTokens(shop);
  if (params.expiring === "1") return Response.json(pairAnswer(shop, mintPair(registry, shop)));
  const token = registry.mintToken(shop, "non-expiring", null);
  return Response.json({ access_token: token.value, scope: scopeList(shop.grantedScopes) });
}

function grantOnline({ registry }: World, shop: Shop, user: StaffMember): Response {
  const scope = scopeList(shop.grantedScopes);
  return Response.json({
    access_token: registry.mintToken(shop, "online", DAY_SECONDS).value,
    scope,
    expires_in: DAY_SECONDS - 1,
    associated_user_scope: scope,
    associated_user: {
      id: user.id,
      first_name: user.accountOwner ? "Account" : "Staff",
      last_name: user.accountOwner ? "Owner" : "Member",
      email: user.email,
      email_verified: user.emailVerified,
      account_owner: user.accountOwner,
      locale: "en",
      collaborator: false,
    },
  });
}

function recordSuccessor(token: Token, pair: TokenPair, repeatableMs: number): void {
  const repeatableUntil = token.successor?.repeatableUntil ?? Date.now() + repeatableMs;
  token.successor = { access: pair.access.value, refresh: pair.refresh.value, repeatableUntil };
}

function successorPair({ registry }: World, shop: Shop, token: Token): TokenPair | undefined {
  const access = registry.findToken(shop, token.successor?.access);
  const refresh = registry.findToken(shop, token.successor?.refresh);
  return access && refresh && { access, refresh };
}

function repeatWindowClosed(token: Token): boolean {
  return token.successor !== undefined && token.successor.repeatableUntil <= Date.now();
}

function refuseSubject(): Response {
  return refuse(400, "invalid_subject_token", "The subject token is invalid or has expired");
}

function refuse(status: number, error: string, description: string): Response {
  return Response.json({ error, error_description: description }, { status });
}
