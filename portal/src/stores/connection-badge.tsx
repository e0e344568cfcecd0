import type { ReactNode } from "react";
import { Badge } from "../ui/badge.tsx";
import type { StoreSummary } from "./store.ts";

export function ConnectionBadge({ store }: { store: StoreSummary }): ReactNode {
  return (
    <span className="badges">
      {store.connected ? <Badge tone="success">Connected</Badge> : <Badge>Disconnected</Badge>}
      {store.connected && store.needs_reconnect && <Badge tone="warning">Needs reconnecting</Badge>}
    </span>
  );
}
