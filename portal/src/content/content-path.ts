import type { MetaobjectHandle } from "../../../supabase/functions/_shared/api/content.ts";

export function contentPath(domain: string, handle?: MetaobjectHandle): string {
  return `/app/content?${new URLSearchParams({ store: domain, ...handle })}`;
}
