import { typeKey } from "../../../supabase/functions/_shared/api/content/entry-key.ts";
import type { ListedVersion } from "../../../supabase/functions/_shared/api/content/history.ts";
import { type Answer, api } from "../backend/api.ts";
import { serverNow } from "../backend/server-clock.ts";

/** Far longer than Shopify's list is behind. */
const RECENT_MS = 60_000;

/** The newest version of each of a type's entries that changed in the last minute, which Shopify's list may lack. */
export async function recentChanges(domain: string, type: string, signal?: AbortSignal): Promise<ListedVersion[]> {
  const newest = new Map<string, ListedVersion>();
  let before: number | null = null;
  do {
    const body = { domain, before, limit: 100 };
    const page: Answer<"kustomizer_history_list"> = await api.call("kustomizer_history_list", body, { signal });
    // No sooner, since the answer sets the clock.
    const since = serverNow() - RECENT_MS;
    const recent = page.versions.filter(({ created_at }) => Date.parse(created_at) >= since);
    for (const version of recent) {
      const { handle } = version;
      if (typeKey(handle.type) === typeKey(type) && !newest.has(handle.handle)) newest.set(handle.handle, version);
    }
    before = recent.length === page.versions.length ? page.next_before : null;
  } while (before !== null);
  return [...newest.values()];
}
