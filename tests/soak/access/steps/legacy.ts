import { writeLegacyShop } from "../../../../local/seed/legacy-shop.ts";
import { legacyPersonAt } from "../model/legacy.ts";
import { sync } from "../model/ownership.ts";
import type { Person, Shop } from "../model/world.ts";
import type { Story } from "../story.ts";
import { move } from "./accounts.ts";
import { anyRole, event, type Move, type Steps, userCall } from "./step.ts";

/** A row with two addresses that the shop's other rows do not have. */
function addRow(story: Story, shop: Shop) {
  const { dice, addresses, product } = story;
  const listed = shop.legacyRows.flatMap(({ owner, member }) => [owner, member.email]);
  const [owner, email] = dice.sample(
    addresses.filter((each) => !listed.includes(each)),
    2,
  );
  if (!email) return undefined;
  const member = { email, role: anyRole(story), status: dice.pick(["active", "active", "pending"] as const) };
  const row = { owner, member, names: dice.sample(story.domains, dice.pick([0, 1])) };
  const written = { shopifyDomain: shop.name, ownerEmail: owner, users: [member], allowedDomains: row.names };
  const added = event(
    `the legacy tables gain a row for ${shop.name}: ${JSON.stringify(row)}`,
    () => writeLegacyShop(product.pool, written),
    () => shop.legacyRows.push(row),
  );
  return { added, addresses: [owner, email] };
}

/** Two events as one step, so that nothing comes between them. */
function together(events: Move[]) {
  return event(
    events.map(({ tell }) => tell).join("; then "),
    async () => {
      for (const { act } of events) await act();
    },
    () => {
      for (const { ruling } of events) (ruling as () => void)();
    },
  );
}

export const LEGACY_STEPS: Steps = {
  "a legacy row appears": [2, (story) => addRow(story, story.dice.pick(story.world.shops))?.added],
  "give up an address before its legacy row is imported": [
    6,
    (story) => {
      const shop = story.dice.pick(story.world.shops);
      const row = !shop.store?.hasHadOwner && shop.legacyRows.length === 0 && addRow(story, shop);
      const moved = row && move(story, ({ address }) => row.addresses.includes(address));
      // The row may be copied in before the move, or only after it.
      return moved && together(story.dice.sample([row.added, moved], 2));
    },
  ],
  sync: [
    8,
    (story) => {
      const { store, legacyRows } = story.dice.pick(story.world.shops);
      const named = store?.hasHadOwner ? [] : [store?.seenAddress];
      if (!store?.hasHadOwner || story.dice.chance(0.005)) named.push(...legacyRows.map(({ owner }) => owner));
      // Anybody else's sync has nothing to find.
      const rule = (user?: Person) => sync(story.world, user);
      const session = story.dice.pick(
        story.sessions.filter(({ person }) =>
          named.some((each) => person.address === each || person === legacyPersonAt(story.world, each)),
        ),
      );
      return session && userCall(story, "sync_owner_stores_from_legacy", {}, rule, { session });
    },
  ],
};
