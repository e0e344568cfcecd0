import { randomHex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import { metaobjectDefinition, resolveType } from "../metaobjects/definitions.ts";
import { MAX_HANDLE_LENGTH } from "../metaobjects/write.ts";
import { DEFAULT_SETTINGS, entryKey, type Shop } from "./model.ts";

/** Completes a shop that an earlier version saved. That one kept types and handles as they were given. */
export function upgradeShop(shop: Shop, appId: number): Shop {
  const settings = { ...DEFAULT_SETTINGS, ...shop.settings };
  if (shop.storefrontToken) return { ...shop, settings };

  const types = rename(
    shop.definitions.map(({ type }) => type),
    (type) => resolveType(type, appId),
  );
  const definitions = shop.definitions.map((saved) => ({
    ...metaobjectDefinition.parse(saved),
    type: types(saved.type),
  }));

  const entries: Shop["entries"] = {};
  for (const { type } of shop.definitions) {
    const ofType = Object.values(shop.entries).filter((entry) => entry.type === type);
    const handles = rename(
      ofType.map(({ handle }) => handle),
      (handle) => handle.replace(/[^\w-]+/g, "-").toLowerCase(),
    );
    for (const saved of ofType) {
      const entry = { ...saved, type: types(type), handle: handles(saved.handle), status: "ACTIVE" as const };
      entries[entryKey(entry)] = entry;
    }
  }
  return { ...shop, settings, definitions, entries, resources: [], storefrontToken: randomHex(16) };
}

/** A name that is already valid stays. Another gets its valid form, numbered if that is taken. */
function rename(names: string[], validForm: (name: string) => string): (name: string) => string {
  const taken = new Set(names.filter((name) => validForm(name) === name));
  const renamed = new Map<string, string>();
  for (const name of names.filter((name) => !taken.has(name))) {
    let free = validForm(name);
    for (let count = 1; taken.has(free); count++) {
      free = `${validForm(name).slice(0, MAX_HANDLE_LENGTH - `-${count}`.length)}-${count}`;
    }
    taken.add(free);
    renamed.set(name, free);
  }
  return (name) => renamed.get(name) ?? name;
}
