import { withConnection } from "../local/database/postgres.ts";
import { type Account, createAccount } from "../local/seed/accounts.ts";
import { writeLegacyShop } from "../local/seed/legacy-shop.ts";
import type { ShopSettings } from "../local/shopify/state/model.ts";
import type { Rig } from "./rig.ts";

/** An owner with shops in the old app that each have an alias, two members and a token. */
export async function seedLegacyOwner(
  { stack, shopify }: Rig,
  label: string,
  shops: number,
  settings: Partial<ShopSettings>,
): Promise<Account> {
  const owner = await createAccount(stack, `${label}@bench.example`, crypto.randomUUID());
  const key = stack.env.SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY ?? "";
  await withConnection(stack.db_url, async (database) => {
    for (let index = 0; index < shops; index++) {
      const { name, domain } = await shopify.createShop({ name: `${label}-${index}`, settings });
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
  return owner;
}
