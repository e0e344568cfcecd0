import { forgetStaff, hearAbout } from "../model/connection.ts";
import { addName, removeName, typedNamesOf } from "../model/domains.ts";
import type { Story } from "../story.ts";
import { anyStore, event, naming, type Steps, userCall } from "./step.ts";

/** A run checks every store that is due, so another story's run could end after ours with our store in hand. */
let lastDailyCheck: Promise<unknown> = Promise.resolve();

function checkDaily({ product }: Story, shop: string) {
  const checking = lastDailyCheck.then(async () => {
    await product.sql`
      update store_shopify_credentials set last_validated_at = now() - interval '2 days' where shopify_domain = ${shop}`;
    await product.sql`update internal.shopify_staff set expires_at = now() where shopify_domain = ${shop}`;
    await product.callWith({ "x-maintenance-secret": product.info.env.MAINTENANCE_SECRET }, "maintenance", {});
  });
  lastDailyCheck = checking.catch(() => {});
  return checking;
}

export const DOMAIN_STEPS: Steps = {
  "move a domain": [
    3,
    ({ dice, world, domains, product }) => {
      const [shop, domain] = [dice.pick(world.shops), dice.pick(domains)];
      const holder = world.shops.find(({ primaryDomain }) => primaryDomain === domain);
      if (holder === shop) return undefined;
      return event(
        `${domain} becomes ${shop.name}'s primary domain`,
        async () => {
          if (holder) await product.shopify.updateShop(holder.name, { primaryDomain: holder.name });
          await product.shopify.updateShop(shop.name, { primaryDomain: domain });
        },
        () => {
          if (holder) holder.primaryDomain = undefined;
          shop.primaryDomain = domain;
        },
      );
    },
  ],
  "add a name": [
    4,
    (story) => {
      const [store, alias] = [anyStore(story), story.dice.pick(story.typeableNames)];
      if (!store) return undefined;
      return userCall(story, "store_domain_add", { ...naming(store), alias }, (user) =>
        addName(story.world, user, store, alias),
      );
    },
  ],
  "remove a name": [
    2,
    (story) => {
      const [store, alias] = [anyStore(story), story.dice.pick(story.typeableNames)];
      if (!store || ![store.provenName, ...typedNamesOf(story.world, store)].includes(alias)) return undefined;
      return userCall(story, "store_domain_remove", { ...naming(store), alias }, (user) =>
        removeName(story.world, user, store, alias),
      );
    },
  ],
  "a day passes": [
    2,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      if (shop.store?.connection !== "connected") return undefined;
      return event(
        `a day passes for ${shop.name}, with its daily check`,
        () => checkDaily(story, shop.name),
        () => {
          forgetStaff(shop);
          hearAbout(story.world, shop);
        },
      );
    },
  ],
};
