import { setTimeout as sleep } from "node:timers/promises";
import type { Answer } from "../../client/index.ts";
import type { Merchant } from "./merchant.ts";

const HANDLE = "kustomizer-runbook";
/** Shopify's list is some seconds behind a save. */
const LIST_PATIENCE_MS = 60_000;
const LIST_POLL_MS = 500;

/** A metaobject definition in the shop, and a one-line text field of it that the runbook may write. */
export interface Scratch {
  type: string;
  field: string;
}

/** Takes one entry through its whole life, and says what it did. */
export async function useContent(merchant: Merchant, { type, field: key }: Scratch): Promise<string> {
  const { api, shop: domain } = merchant;
  const entry = { domain, handle: { type, handle: HANDLE } };
  const name = `${type}/${HANDLE}`;
  const read = (): Promise<Answer<"kustomizer_shopify_metaobject_get">> =>
    api.call("kustomizer_shopify_metaobject_get", entry);

  const value = `Runbook ${new Date().toISOString()}`;
  await api.call("kustomizer_shopify_metaobject_upsert", { ...entry, fields: [{ key, value }] });
  const { metaobject } = await read();
  if (metaobject?.fields.find((field) => field.key === key)?.value !== value) {
    throw new Error(`${name} did not give back the ${key} that was written.`);
  }

  const isPublishable = metaobject.status !== null;
  if (isPublishable) {
    await api.call("kustomizer_shopify_metaobject_upsert", { ...entry, status: "ACTIVE" });
    if ((await read()).metaobject?.status !== "ACTIVE") throw new Error(`${name} is still a draft.`);
  }

  if (!(await becomesListed(merchant, type, metaobject.id))) throw new Error(`${name} is not listed after a minute.`);

  await api.call("kustomizer_shopify_metaobject_delete", entry);
  if ((await read()).metaobject) throw new Error(`${name} is still there after it was deleted.`);
  return `wrote, read, ${isPublishable ? "published, " : ""}listed and deleted ${name}`;
}

async function becomesListed({ api, shop: domain }: Merchant, type: string, id: string): Promise<boolean> {
  for (const giveUpAt = Date.now() + LIST_PATIENCE_MS; Date.now() < giveUpAt; await sleep(LIST_POLL_MS)) {
    for await (const listed of api.metaobjects({ domain, type, query: "runbook" })) if (listed.id === id) return true;
  }
  return false;
}
