import type { Webhook } from "../../../../local/shopify/control-client.ts";
import { disconnect, finalize, paste, redact, uninstall } from "../model/connection.ts";
import { isOfferedTakeOver, openApp } from "../model/staff.ts";
import { accountOwnerOf, type Person, type Shop } from "../model/world.ts";
import type { Story } from "../story.ts";
import { anyStore, event, type Move, naming, outcomeOf, type Steps, userCall } from "./step.ts";

async function deliver({ product }: Story, { url, headers, body }: Webhook) {
  const answer = await product.callWith(headers, url.split("/").at(-1), body);
  if (answer.status !== 200) throw new Error(`A webhook was answered ${JSON.stringify(answer.body)}`);
}

/** Mostly a shop that lacks the app, though one that has it can be granted again. */
function install(story: Story, owner_email?: string): Move | undefined {
  const { dice, world, product } = story;
  const shop = dice.pick(world.shops);
  if (shop.isInstalled && dice.chance(0.9)) return undefined;
  return {
    tell: `${shop.name} installs by OAuth${owner_email ? `, naming ${owner_email}` : ""}`,
    ruling: finalize(world, shop, owner_email),
    async act() {
      const body = { shop: shop.name, owner_email, ...(await product.shopify.issueToken(shop.name)) };
      const secret = { "x-shopify-oauth-finalize-secret": product.info.env.SHOPIFY_OAUTH_FINALIZE_SECRET };
      const answer = await product.callWith(secret, "shopify_oauth_finalize", body);
      return outcomeOf(answer, "claim_token", (token) => story.claims.push(token));
    },
  };
}

function open(story: Story, shop: Shop, staff = accountOwnerOf(shop)): Move {
  const credential = { kind: "staff", shop, staff } as const;
  return {
    tell: `${story.label(credential)} opens the app`,
    ruling: { whenPlayed: () => openApp(story.world, shop, staff) },
    async act() {
      const answer = await story.product.callAs(credential, "shopify_session");
      const isOffered = answer.body.can_take_over === true;
      if (answer.status === 200 && staff.remembered && isOffered !== isOfferedTakeOver(story.world, shop, staff)) {
        story.fail(isOffered ? "let in" : "locked out", `a take-over was ${isOffered ? "" : "not "}offered`);
      }
      return outcomeOf(answer, "api_key", (text) => story.keys.push({ kind: "key", text }));
    },
  };
}

export const INSTALL_STEPS: Steps = {
  "install by OAuth": [5, (story) => install(story)],
  "install, naming an owner": [3, (story) => install(story, story.dice.pick(story.addresses))],
  "open the app as account owner": [4, (story) => open(story, story.dice.pick(story.world.shops))],
  "open the app as any staff": [
    3,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      return open(story, shop, story.dice.pick(shop.staff));
    },
  ],
  "paste a token": [
    2,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      const body = { domain: shop.name, shop: shop.name, access_token: "" };
      const call = userCall(story, "owner_shopify_credentials_upsert", body, (user) => paste(story.world, user, shop));
      if (!call) return undefined;
      return {
        ...call,
        async act() {
          body.access_token = (await story.product.shopify.issueToken(shop.name, { kind: "custom-app" })).access_token;
          return call.act();
        },
      };
    },
  ],
  disconnect: [
    2,
    (story) => {
      const store = anyStore(story);
      return (
        store && userCall(story, "store_disconnect", naming(store), (user) => disconnect(story.world, user, store))
      );
    },
  ],
  uninstall: [
    3,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      if (!shop.isInstalled) return undefined;
      return event(
        `${shop.name} uninstalls`,
        async () => deliver(story, (await story.product.shopify.uninstall(shop.name, { deliver: false })).webhook),
        () => uninstall(story.world, shop),
      );
    },
  ],
  redact: [
    5,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      if (shop.isInstalled || !shop.store?.seenAddress) return undefined;
      // The rules leave open whether redaction erases someone with no account whom both Shopify and others named.
      const isInDoubt = (person?: Person) =>
        person?.isKnownBeyondShopify && !person.accountId && shop.addressesGiven.has(person.address);
      if ([shop.store.owner, ...shop.store.members.keys()].some(isInDoubt)) return undefined;
      return event(
        `${shop.name} is redacted`,
        async () => deliver(story, await story.product.shopify.buildWebhook(shop.name, "shop/redact")),
        () => redact(story.world, shop),
      );
    },
  ],
};
