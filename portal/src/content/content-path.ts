import type { MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";

export function contentPath(shopifyDomain: string, handle?: MetaobjectHandle): string {
  return `/app/content?${new URLSearchParams({ store: shopifyDomain, ...handle })}`;
}
