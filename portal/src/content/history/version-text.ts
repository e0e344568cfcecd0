import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";

export const VERSION_ACTIONS: Record<ListedVersion["action"], string> = {
  saved: "Saved",
  published: "Published",
  unpublished: "Unpublished",
  restored: "Restored",
  deleted: "Deleted",
  found: "Changed outside Kustomizer",
};
