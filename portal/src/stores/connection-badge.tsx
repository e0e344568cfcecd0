import type { ReactNode } from "react";
import { Badge } from "../ui/badge.tsx";

interface ConnectionBadgeProps {
  store: { connected: boolean; held: boolean; needs_reconnect?: boolean };
}

export function ConnectionBadge({ store }: ConnectionBadgeProps): ReactNode {
  if (store.held) return <Badge tone="warning">On hold</Badge>;
  return (
    <span className="badges">
      {store.connected ? <Badge tone="success">Connected</Badge> : <Badge>Disconnected</Badge>}
      {store.connected && store.needs_reconnect && <Badge tone="warning">Needs reconnecting</Badge>}
    </span>
  );
}
