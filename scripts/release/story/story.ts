// A working day that calls every function. It fills a release's fixture, and tries its functions on later schemas.
// So it uses nothing that the newest release lacks, and grows when the next one is named.
import assert from "node:assert/strict";
import { withConnection } from "../../../local/database/postgres.ts";
import { writeLegacyShop } from "../../../local/seed/legacy-shop.ts";
import { requiredSetting } from "../../../local/settings/settings.ts";
import { useOwnAccount } from "./accounts.ts";
import { useHistory } from "./content.ts";
import { connectPartners, type PartnerApp } from "./partners.ts";
import { type Person, readTitle, type Stage, saveTitle } from "./stage.ts";
import { runOrganization, runTeam } from "./teams.ts";

export interface Cast {
  /** The main store's, which is also the name of its shop. */
  domain: string;
  owner: Person;
  admin: Person;
  reader: Person;
  removed: Person;
  keys: { working: string; revoked: string };
  partners: PartnerApp[];
}

/** `servers` is given the partners' servers to close. */
export async function playStory(stage: Stage, servers: AsyncDisposableStack): Promise<Cast> {
  await stage.as().call("health", {});
  const owner = await stage.signUp("owner@brand.example");
  const admin = await stage.signUp("admin@brand.example");
  const reader = await stage.signUp("reader@brand.example");
  const removed = await stage.signUp("removed@brand.example");

  const domain = await installAndClaim(stage, owner);
  await runTeam(stage, domain, { owner, admin, reader, removed });
  await editContent(stage, domain, admin);
  await useHistory(admin, domain);
  await useOwnAccount(stage, domain, owner);
  const keys = await useKeysAndCredits(stage, domain, owner);
  const partners = await connectPartners(stage, domain, owner, servers);
  await runOrganization(stage, { owner, admin, reader, removed });
  await openInShopify(stage);
  await sellShop(stage, owner);
  await syncLegacyShop(stage, admin);
  await pasteToken(stage, owner);
  await leaveShopify(stage, owner);
  await stage.withSecret("MAINTENANCE_SECRET").call("maintenance", {});
  return { domain, owner, admin, reader, removed, keys, partners };
}

async function installAndClaim(stage: Stage, owner: Person): Promise<string> {
  const domain = await stage.newShop({ name: "brand", email: "shop@brand.example", primaryDomain: "brand.example" });
  // Its first token has expired already, so the first use renews it.
  const { claim_token = "" } = await stage.install(domain, { expires_in: 0 });
  await owner.call("store_claim_get", { claim_token });
  await owner.call("store_claim", { claim_token });
  await owner.call("store_rename", { domain, name: "Café Ñandú 東京 🛍️" });
  for (const alias of ["shop.brand.example", "old.brand.example"])
    await owner.call("store_domain_add", { domain, alias });
  await owner.call("store_domain_remove", { domain, alias: "old.brand.example" });
  assert.partialDeepStrictEqual((await owner.call("store_get", { domain })).store, { role: "owner", connected: true });
  assert.equal((await owner.call("owner_store_connections_get", {})).connections.length, 1);
  return domain;
}

async function editContent(stage: Stage, domain: string, admin: Person): Promise<void> {
  await saveTitle(admin, domain, "main", "Welcome");
  assert.equal(await readTitle(admin, "https://www.Brand.example/", "main"), "Welcome");
  const editor = stage.as({ serviceKey: requiredSetting(stage.info.env, "KUSTOMIZER_SERVICE_KEY") });
  assert.equal((await editor.call("kustomizer_auth", { domain, email: admin.email })).store_user.role, "admin");
  const { activity } = await admin.call("store_activity_list", { domain });
  assert.partialDeepStrictEqual(activity, [{ action: "metaobject.saved", actor: admin.email }]);
}

async function useKeysAndCredits(stage: Stage, domain: string, owner: Person): Promise<Cast["keys"]> {
  const working = await owner.call("store_api_key_create", { domain, name: "Build", access: "read_write" });
  const revoked = await owner.call("store_api_key_create", { domain, name: "Old", access: "read_only" });
  await owner.call("store_api_key_rename", { domain, id: working.key.id, name: "Büro “build”" });
  await owner.call("store_api_key_revoke", { domain, id: revoked.key.id });
  assert.equal((await owner.call("store_api_key_list", { domain })).keys.length, 1);
  await assert.rejects(readTitle(stage.as({ apiKey: revoked.api_key }), domain, "main"), { status: 401 });

  const program = stage.as({ apiKey: working.api_key });
  await saveTitle(program, domain, "built", "By a key");
  await stage.operator("credits", "grant", domain, "500", "--idempotency-key", "invoice-1");
  await program.call("store_credits_spend", { domain, amount: 120, idempotency_key: "render-1", description: "渲染" });
  assert.equal((await owner.call("store_credits_get", { domain })).balance, 380);
  return { working: working.api_key, revoked: revoked.api_key };
}

async function openInShopify(stage: Stage): Promise<void> {
  const staff = [{ email: "clerk@managed.example" }];
  const shop = await stage.newShop({ name: "managed", email: "owner@managed.example", staff, largeId: true });
  const accountOwner = stage.as({ idToken: await stage.shopify.idToken(shop) });
  const { role, api_key = "" } = await accountOwner.call("shopify_session", {});
  assert.equal(role, "owner");
  await saveTitle(accountOwner, shop, "main", "From the admin");
  assert.equal(await readTitle(stage.as({ apiKey: api_key }), shop, "main"), "From the admin");

  const clerk = (await stage.shopify.getShop(shop)).staff.find(({ accountOwner }) => !accountOwner);
  assert(clerk);
  await stage.withSecret("SHOPIFY_OAUTH_FINALIZE_SECRET").call("shopify_staff_identify", {
    shopify_domain: shop,
    associated_user: { id: clerk.id, email: clerk.email, email_verified: true, account_owner: false },
  });
  const asClerk = stage.as({ idToken: await stage.shopify.idToken(shop, { user: clerk.email }) });
  assert.equal((await asClerk.call("shopify_session", {})).role, null);
}

async function sellShop(stage: Stage, seller: Person): Promise<void> {
  const shop = await stage.newShop({ name: "sold", email: seller.email });
  await stage.install(shop, { owner_email: seller.email });
  await stage.shopify.sellShop(shop, "buyer@sold.example");
  const buyer = stage.as({ idToken: await stage.shopify.idToken(shop) });
  assert.equal((await buyer.call("shopify_session", {})).can_take_over, true);
  await buyer.call("store_take_over", { keep_team: true });
  assert.equal((await seller.call("store_get", { domain: shop })).store.role, "admin");
}

async function syncLegacyShop(stage: Stage, owner: Person): Promise<void> {
  const shop = await stage.newShop({ name: "old-app" });
  const { access_token: accessToken } = await stage.shopify.issueToken(shop, { kind: "non-expiring" });
  await withConnection(stage.info.db_url, (database) =>
    writeLegacyShop(database, {
      name: " Müller & Söhne ",
      shopifyDomain: ` HTTPS://${shop.toUpperCase()}/admin`,
      ownerEmail: `${owner.email.toUpperCase()} `,
      allowedDomains: [null, " www.Old-App.example/ ", "localhost:3000", "müller.example"],
      users: [
        { email: " Designer@Old-App.example", role: "Admin", invitedBy: owner.email },
        { email: "designer@old-app.example", role: "reader" },
        { email: "Zoë <zoe@old-app.example>", status: "pending" },
        { email: "left@old-app.example", status: "removed" },
        { email: "not an address" },
        { email: null, role: null, status: null },
      ],
      credentials: { accessToken, key: requiredSetting(stage.info.env, "SHOPIFY_TOKEN_ENCRYPTION_KEY_LEGACY") },
    }),
  );
  assert.equal((await owner.call("sync_owner_stores_from_legacy", {})).credentials_synced, 1);
  await saveTitle(owner, shop, "main", "From the old app");
}

async function pasteToken(stage: Stage, owner: Person): Promise<void> {
  const shop = await stage.newShop({ name: "custom" });
  await stage.install(shop, { owner_email: owner.email });
  await owner.call("store_disconnect", { domain: shop });
  const { access_token } = await stage.shopify.issueToken(shop, { kind: "custom-app" });
  await owner.call("owner_shopify_credentials_upsert", { domain: shop, shop, access_token });
  await saveTitle(owner, shop, "main", "With a pasted token");
}

async function leaveShopify(stage: Stage, owner: Person): Promise<void> {
  for (const name of ["uninstalled", "redacted"]) {
    const shop = await stage.newShop({ name });
    await stage.install(shop, { owner_email: owner.email });
    await stage.deliver(await stage.shopify.buildWebhook(shop, "customers/data_request"));
    await stage.uninstall(shop);
    if (name === "redacted") await stage.deliver(await stage.shopify.buildWebhook(shop, "shop/redact"));
    assert.equal((await owner.call("store_get", { domain: shop })).store.connected, false);
  }
}
