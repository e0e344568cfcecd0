import { claim, take } from "../model/ownership.ts";
import { runsOnPastedToken, takeOver } from "../model/staff.ts";
import { accountOwnerOf, addressOf, knownPersonFor } from "../model/world.ts";
import { anyStore, event, outcomeOf, type Steps, userCall } from "./step.ts";

export const OWNERSHIP_STEPS: Steps = {
  "sell a shop, with its login": [
    2,
    ({ dice, world, addresses, product }) => {
      const [shop, email] = [dice.pick(world.shops), dice.pick(addresses)];
      if (shop.staff.some(({ address }) => address === email)) return undefined;
      return event(
        `${shop.name}'s account owner changes their address to ${email}`,
        () => product.shopify.updateShop(shop.name, { email }),
        () => Object.assign(accountOwnerOf(shop), { address: email }),
      );
    },
  ],
  "sell a shop, and stay as staff": [
    2,
    ({ dice, world, addresses, product }) => {
      const [shop, address] = [dice.pick(world.shops), dice.pick(addresses)];
      if (addressOf(shop) === address) return undefined;
      let id: number;
      return event(
        `${shop.name} is sold to ${address}`,
        async () => {
          id = await product.shopify.sellShop(shop.name, address);
        },
        () => {
          if (!shop.staff.some((staff) => staff.id === id)) shop.staff.push({ id, address, isAccountOwner: true });
          for (const staff of shop.staff) staff.isAccountOwner = staff.id === id;
        },
      );
    },
  ],
  "redeem a claim": [
    9,
    (story) => {
      const [claim_token, keep_team] = [story.dice.pick(story.claims), story.dice.pick([undefined, true, false])];
      if (!claim_token) return undefined;
      return userCall(story, "store_claim", { claim_token, keep_team }, (user) =>
        claim(story.world, user, claim_token, keep_team),
      );
    },
  ],
  "take over": [
    3,
    (story) => {
      const { dice, world, product } = story;
      const [shop, keep_team] = [dice.pick(world.shops), dice.chance(0.5)];
      const staff = dice.chance(0.7) ? accountOwnerOf(shop) : dice.pick(shop.staff);
      const credential = { kind: "staff", shop, staff } as const;
      if (!shop.store) return undefined;
      return {
        tell: `${story.label(credential)} takes over, ${keep_team ? "keeping" : "removing"} the team`,
        ruling: { whenPlayed: () => takeOver(world, shop, staff, keep_team) },
        act: async () => outcomeOf(await product.callAs(credential, "store_take_over", { keep_team })),
        async check() {
          const pasted = await product.sql`
            select from store_shopify_credentials where shopify_domain = ${shop.name} and token_kind = 'custom_app'`;
          if (pasted.length > 0 && !runsOnPastedToken(shop)) story.fail("let in", "it runs on the seller's token");
        },
      };
    },
  ],
  "operator transfers a store": [
    1,
    (story) => {
      const [store, email, removesTeam] = [anyStore(story), story.dice.pick(story.addresses), story.dice.chance(0.5)];
      if (!store) return undefined;
      return event(
        `the operator gives ${store.name} to ${email}, ${removesTeam ? "removing" : "keeping"} the team`,
        () => story.product.sql`
          select internal.transfer_store(id, ${email}, ${removesTeam}) from stores where shopify_domain = ${store.name}`,
        () => take(story.world, store, knownPersonFor(story.world, email), !removesTeam),
      );
    },
  ],
};
