import { type CallOptions, call } from "./call.ts";
import { shopify } from "./stack.ts";
import { connectedStore } from "./stores.ts";

export const PAGE = "$app:page";
/** How Shopify answers `$app:page`. */
export const PAGE_AS_ANSWERED = /^app--\d+--page$/;

export const pageHandle = (handle: string) => ({ type: PAGE, handle });

export const asFields = (values: Record<string, string | null>) =>
  Object.entries(values).map(([key, value]) => ({ key, value }));

/** An entry's or a version's values, by key. */
export const valuesOf = ({ fields }) => Object.fromEntries(fields.map(({ key, value }) => [key, value]));

/** The content functions for one caller on one store. A handle given as a string is a page's. */
export function contentOf(domain: string, options: CallOptions, more = {}) {
  const ask = (name: string, body = {}) => call(`kustomizer_${name}`, { domain, ...more, ...body }, options);
  const send = (name: string, body = {}) => ask(`shopify_${name}`, body);
  const entry = (handle: string | object) => ({ handle: typeof handle === "string" ? pageHandle(handle) : handle });
  return {
    get: (handle) => send("metaobject_get", entry(handle)),
    save: (handle, body) => send("metaobject_upsert", { ...entry(handle), ...body }),
    remove: (handle, body = {}) => send("metaobject_delete", { ...entry(handle), ...body }),
    list: (body = {}) => send("metaobject_list", { type: PAGE, ...body }),
    definitions: () => send("definition_list"),
    history: (handle?, body = {}) => ask("history_list", { ...(handle && entry(handle)), ...body }),
    version: (id: number) => ask("history_get", { id }),
    restore: (id: number, body = {}) => ask("history_restore", { id, ...body }),
  };
}

/** A shop that had no definitions until the app was installed, and its owner's content functions. */
export async function bareStore({ shop, ...options }: Parameters<typeof connectedStore>[0] = {}) {
  const store = await connectedStore({ ...options, shop: { definitions: [], ...shop } });
  const user = store.owner;
  const activity = async () => (await call("store_activity_list", { domain: store.domain }, { user })).body.activity;
  const content = contentOf(store.domain, { user });
  return {
    ...store,
    ...content,
    activity,
    /** Saves a page's title, and resolves to the page. */
    async saveTitle(handle, title: string, more = {}) {
      return (await content.save(handle, { fields: asFields({ title }), ...more })).body.metaobject;
    },
    /** An edit in Shopify's admin. */
    editOutside: (handle: string, fields, status?) =>
      shopify.saveMetaobject(store.shop, { ...pageHandle(handle), fields, status }),
    /** An entry's history, oldest first, as "action title". */
    async story(handle) {
      const { versions } = (await content.history(handle, { limit: 100 })).body;
      return versions.toReversed().map(({ action, displayName }) => `${action} ${displayName}`);
    },
  };
}
