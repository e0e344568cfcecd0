import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { z } from "zod";
import type { StackInfo } from "../data-directory/find-stack.ts";
import { readPrivateJson, writePrivateJson } from "../data-directory/private-file.ts";
import { withConnection } from "../database/postgres.ts";
import { requiredSetting } from "../settings/settings.ts";
import { SimulatorControl } from "../shopify/control-client.ts";
import type { Simulator } from "../shopify/simulator.ts";
import { createAccount } from "./accounts.ts";
import { DEMO_DEFINITIONS, DEMO_ENTRIES, DEMO_RESOURCES } from "./demo-content.ts";
import { writeLegacyShop } from "./legacy-shop.ts";

const demoAccount = z.object({ email: z.string(), password: z.string() });

export type DemoAccount = z.infer<typeof demoAccount>;

const OWNER = "owner@demo.example";
const DOMAIN = "demo.example";
const SHOP = "demo-legacy.myshopify.com";

/** Gives a data directory, once, a confirmed account and a shop in the legacy tables for it to sync. */
export async function seedDemo(stack: StackInfo, dataDir: string, simulator: Simulator): Promise<DemoAccount> {
  const path = join(dataDir, "demo.json");
  const seeded = await readPrivateJson(path, demoAccount);
  if (seeded) return seeded;

  const account = { email: OWNER, password: randomBytes(9).toString("base64url") };
  const key = requiredSetting(stack.env, "SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY");
  const accessToken = await seedShop(new SimulatorControl(simulator.origin));
  simulator.save();
  await withConnection(stack.db_url, async (database) => {
    // An earlier start may have been interrupted halfway through this.
    await database.query("delete from auth.users where email = $1", [OWNER]);
    await createAccount(stack, account.email, account.password);
    await database.query("begin");
    await writeLegacyShop(database, {
      name: "Demo legacy shop",
      shopifyDomain: SHOP,
      allowedDomains: [DOMAIN, SHOP],
      ownerEmail: OWNER,
      users: [
        { email: OWNER, role: "owner" },
        { email: "designer@demo.example", role: "admin", invitedBy: OWNER },
      ],
      credentials: { accessToken, key },
    });
    await database.query("commit");
  });
  await writePrivateJson(path, account);
  return account;
}

/** Returns the token that the legacy tables hold. */
async function seedShop(shopify: SimulatorControl): Promise<string> {
  const shop = await shopify
    .getShop(SHOP)
    .catch(() => shopify.createShop({ name: SHOP, email: OWNER, primaryDomain: DOMAIN }));
  const { access_token } = await shopify.issueToken(shop, { kind: "non-expiring" });
  await shopify.updateShop(shop, { resources: DEMO_RESOURCES });
  for (const definition of DEMO_DEFINITIONS) await shopify.define(shop, definition);
  await shopify.saveMetaobject(shop, DEMO_ENTRIES);
  return access_token;
}
