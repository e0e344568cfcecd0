import { storeNamedByPartner } from "../model/domains.ts";
import * as rules from "../model/integrations.ts";
import type { Story } from "../story.ts";
import { anyRole, anyStore, naming, outcomeOf, type Steps, userCall } from "./step.ts";

const decision = ({ partner }: Story, decision: string) => ({ partner_id: partner, decision });

export const INTEGRATION_STEPS: Steps = {
  "create a key": [
    3,
    (story) => {
      const [store, role] = [anyStore(story), anyRole(story)];
      if (!store) return undefined;
      return userCall(
        story,
        "store_api_key_create",
        { ...naming(store), name: `key ${story.keys.length}`, access: role === "admin" ? "read_write" : "read_only" },
        (user) => rules.createKey(user, store, role),
        {
          read: (answer) =>
            outcomeOf(answer, "api_key", (text) => story.keys.push({ kind: "key", text, id: answer.body.key.id })),
        },
      );
    },
  ],
  "revoke a key": [
    3,
    (story) => {
      const [store, key] = [anyStore(story), story.dice.pick(story.keys)];
      if (!key?.id) return undefined;
      return userCall(story, "store_api_key_revoke", { ...naming(store), id: key.id }, (user) =>
        rules.revokeKey(user, store, key.text),
      );
    },
  ],
  "begin a partner's handshake": [
    3,
    (story) => {
      const store = anyStore(story);
      if (!store) return undefined;
      return userCall(
        story,
        "store_partner_decide",
        { ...naming(store), ...decision(story, "connect") },
        (user) => rules.beginHandshake(user, store),
        {
          read(answer) {
            if (answer.status !== 200) return outcomeOf(answer);
            story.nonces.push(story.product.partners.nonces.get(store.name));
            return { secret: story.nonces.at(-1) };
          },
        },
      );
    },
  ],
  "finish a partner's handshake": [
    8,
    (story) => {
      const [shop_domain, callback_nonce] = [story.dice.pick(story.names), story.dice.pick(story.nonces)];
      if (!callback_nonce) return undefined;
      return {
        tell: `the partner finishes handshake ${story.nonces.indexOf(callback_nonce)}, naming ${shop_domain}`,
        ruling: rules.finishHandshake(storeNamedByPartner(story.world, shop_domain), callback_nonce),
        async act() {
          const { body } = await story.product.callAsPartner(`${story.partner}/verify`, {
            shop_domain,
            callback_nonce,
          });
          if (!body.verified) return { refusal: "not verified" };
          story.partnerTokens.push({ kind: "partner token", text: body.access_token });
          return { secret: body.access_token };
        },
      };
    },
  ],
  "disconnect a partner": [
    7,
    (story) => {
      const store = anyStore(story);
      if (!store) return undefined;
      return userCall(story, "store_partner_decide", { ...naming(store), ...decision(story, "disconnect") }, (user) =>
        rules.disconnectPartner(user, store),
      );
    },
  ],
};
