import { ApiError } from "../api/api-error.ts";
import { inBackground } from "../platform/runtime/background.ts";
import { logFailure } from "../platform/runtime/log.ts";
import { settings } from "../platform/settings/settings.ts";
import { type AdminResult, type Operation, queryAdmin, type ShopifyClient } from "../shopify/admin-api.ts";
import { type Credentials, requireUsable } from "./credentials.ts";
import { renew, tryRenewal } from "./renew.ts";
import { reseal } from "./reseal.ts";
import { openTokens } from "./sealed-tokens.ts";

/** Calls the Admin API as a store, and keeps its token alive on the way. */
export function shopifyClient(found: Credentials | null): ShopifyClient {
  let current = requireUsable(found);

  return async (operation) => {
    if (current.expired) current = await renew(current, "expiry");
    else await tend(current);

    let result = await send(current, operation);
    if (result.refusal) {
      current = await renew(current, result.refusal);
      result = await send(current, operation);
    }
    // Shopify has just granted this token, so its refusal is no proof that the app is gone.
    if (result.refusal) throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: "Shopify refused a token just renewed" });
    return result.data;
  };
}

/**
 * For reads alone. Its first operation is sent at once with `last`, and that answer is used only if `checked` turns out
 * to be the same credentials. Nothing else is done until then.
 */
export function earlyClient(checked: Promise<Credentials>, last: Credentials | undefined): ShopifyClient {
  let guess = last;
  let client: ShopifyClient | undefined;

  return async (operation) => {
    const guessed = guess;
    guess = undefined;
    if (guessed) {
      const stands = checked.then((current) => isSameToken(current, guessed)).catch(() => false);
      const early = send(guessed, { ...operation, mayRepeat: stands });
      early.catch(() => {});
      if (await stands) {
        const [result] = await Promise.all([early, tend(await checked)]);
        if (!result.refusal) return result.data;
      }
    }
    const current = await checked;
    client ??= shopifyClient(current);
    return await client(operation);
  };
}

function isSameToken(current: Credentials, last: Credentials): boolean {
  return current.store_id === last.store_id && current.version === last.version && !current.expired;
}

async function send<Data>(credentials: Credentials, operation: Operation<Data>): Promise<AdminResult<Data>> {
  return queryAdmin(credentials.shopify_domain, (await openTokens(credentials)).access, operation);
}

/** Upkeep for a token that still works. Its failure never fails the request. */
async function tend(credentials: Credentials): Promise<void> {
  const { store_id: id, sealed_tokens: sealed, shopify_domain: shop } = credentials;
  if (credentials.refresh_due) {
    inBackground("early_refresh", tryRenewal(credentials, await openTokens(credentials), "expiry"), { shop });
  } else if (!settings.keyRing.isCurrent(sealed)) {
    await reseal([{ id, sealed }]).catch((error) => logFailure("reseal", error, { shop }));
  }
}
