import { randomHex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import { UsageError } from "../state/model.ts";
import type { World } from "../world.ts";

export function rotateSecret({ app }: World): string {
  if (app.newSecret) throw new UsageError("The app has two secrets already. Revoke the old one first.");
  app.newSecret = `shpss_${randomHex(16)}`;
  return app.newSecret;
}

/** Ends the tokens that were granted under it. A custom app has a secret of its own. */
export function revokeOldSecret({ app, registry }: World): void {
  const { newSecret } = app;
  if (!newSecret) throw new UsageError("The app has only one secret.");
  Object.assign(app, { clientSecret: newSecret, webhookSecret: newSecret, newSecret: undefined });
  for (const token of registry.shops.flatMap((shop) => shop.tokens)) {
    if (token.kind !== "custom-app" && !token.underNewSecret) token.revoked = true;
    delete token.underNewSecret;
  }
}
