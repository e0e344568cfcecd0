import pMap from "p-map";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { api, type Body } from "../../backend/api.ts";
import { recentChanges } from "../recent-changes.ts";
import { type Job, patiently } from "./job.ts";
import type { StoredEntry } from "./plan-import.ts";

const PAGE_SIZE = 100;
const CONCURRENCY = 4;

/** The type's entries by handle, oldest first, with every change that was made through us before the job began. */
export async function readEntries(job: Job): Promise<Map<string, StoredEntry>> {
  const { domain, signal } = job;
  const { type } = job.definition;
  const entries = new Map<string, StoredEntry>();
  // Asked first, because a long listing outlasts what counts as recent.
  const changed = await patiently(job, () => recentChanges(domain, type, signal));

  let after: string | null = null;
  do {
    const body: Body<"kustomizer_shopify_metaobject_list"> = {
      domain,
      type,
      after,
      limit: PAGE_SIZE,
      with_fields: true,
    };
    const page = await patiently(job, () => api.call("kustomizer_shopify_metaobject_list", body, { signal }));
    for (const entry of page.metaobjects) entries.set(entry.handle, entry as StoredEntry);
    job.report({ done: entries.size });
    after = page.next_after;
  } while (after);

  // Shopify's list is seconds behind a change, while reading by handle is not.
  async function readAgain({ handle: { handle } }: ListedVersion): Promise<[string, StoredEntry | null]> {
    const body = { domain, handle: { type, handle } };
    const answer = await patiently(job, () => api.call("kustomizer_shopify_metaobject_get", body, { signal }));
    return [handle, answer.metaobject];
  }
  for (const [handle, entry] of await pMap(changed.toReversed(), readAgain, { concurrency: CONCURRENCY })) {
    if (entry) entries.set(handle, entry);
    else entries.delete(handle);
  }
  return entries;
}
