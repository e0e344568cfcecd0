import { actsAs } from "./roles.ts";
import type { GivenRole, Person, Ruling, Store } from "./world.ts";

export function createKey(user: Person, store: Store, role: GivenRole): Ruling {
  return actsAs("owner", store, user) && ((text) => store.keys.set(text, { role, maker: user }));
}

export function revokeKey(user: Person, store: Store, text: string): Ruling {
  return actsAs("owner", store, user) && store.keys.has(text) && (() => store.keys.delete(text));
}

export function beginHandshake(user: Person, store: Store): Ruling {
  if (!actsAs("admin", store, user) || store.partnerToken || store.connection === "uninstalled") return false;
  return (nonce) => {
    store.hasMetPartner = true;
    store.handshake = { nonce, starter: user };
  };
}

export function finishHandshake(store: Store | undefined, nonce: string): Ruling {
  if (store?.handshake?.nonce !== nonce || !actsAs("admin", store, store.handshake.starter)) return false;
  return (partnerToken) => Object.assign(store, { partnerToken, handshake: undefined });
}

/** It also calls off a handshake. */
export function disconnectPartner(user: Person, store: Store): Ruling {
  return actsAs("admin", store, user) && Boolean(store.partnerToken ?? store.handshake) && (() => endPartner(store));
}

export function endIntegrations(store: Store) {
  store.keys.clear();
  endPartner(store);
}

function endPartner(store: Store) {
  store.partnerToken = undefined;
  store.handshake = undefined;
}
