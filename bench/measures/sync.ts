import type { z } from "zod";
import { withConnection } from "../../local/database/postgres.ts";
import { createAccount } from "../../local/seed/accounts.ts";
import { writeLegacyShop } from "../../local/seed/legacy-shop.ts";
import type { syncFromLegacy } from "../../supabase/functions/_shared/api/legacy.ts";
import { type Figure, milliseconds } from "../figures.ts";
import { post } from "../http.ts";
import type { Rig } from "../rig.ts";
import type { Sizes } from "../sizes.ts";

const SHOPIFY_MS = 100;

/** One owner's first sync, of shops that each have an alias, two members and a token. */
export async function measureSync({ stack, shopify }: Rig, { legacyShops }: Sizes): Promise<Figure[]> {
  const owner = await createAccount(stack, "agency@bench.example", crypto.randomUUID());
  const key = stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY ?? "";
  await withConnection(stack.db_url, async (database) => {
    for (let index = 0; index < legacyShops; index++) {
      const { name, domain } = await shopify.createShop({
        name: `legacy-${index}`,
        settings: { latencyMs: SHOPIFY_MS },
      });
      const { access_token: accessToken } = await shopify.issueToken(domain, { kind: "non-expiring" });
      await writeLegacyShop(database, {
        shopifyDomain: domain,
        allowedDomains: [`${name}.example`],
        ownerEmail: owner.email,
        users: [{ email: `designer@${name}.example` }, { email: `writer@${name}.example` }],
        credentials: { accessToken, key },
      });
    }
  });

  const ms = await milliseconds(async () => {
    const url = `${stack.url}/functions/v1/sync_owner_stores_from_legacy`;
    let imported = 0;
    let only: string[] | undefined;
    do {
      const answer: z.infer<typeof syncFromLegacy.answer> = JSON.parse(
        await post(url, { authorization: `Bearer ${owner.token}` }, { only }),
      );
      imported += answer.credentials_synced;
      only = answer.skipped.filter(({ reason }) => reason === "OUT_OF_TIME").map(({ domain }) => domain);
    } while (only.length > 0);
    if (imported !== legacyShops) throw new Error(`The sync imported only ${imported} tokens.`);
  });
  const measure = `Sync of ${legacyShops} legacy stores, Shopify answering in ${SHOPIFY_MS} ms`;
  return [{ measure, value: ms / 1000, unit: "s", target: { atMost: 5 } }];
}
