import type { ReactNode } from "react";
import type { Metaobject } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { Badge } from "../ui/badge.tsx";

export function StatusBadge({ status }: Pick<Metaobject, "status">): ReactNode {
  if (status === "DRAFT") return <Badge>Draft</Badge>;
  return <Badge tone="success">{status === "ACTIVE" ? "Published" : "Always live"}</Badge>;
}
