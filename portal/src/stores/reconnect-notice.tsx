import type { ReactNode } from "react";
import { InstallLink } from "../installs/install-link.tsx";
import { type Sync, SyncButton } from "../installs/sync-button.tsx";
import { Notice } from "../ui/notice.tsx";
import { HoldNotice } from "./hold-notice.tsx";
import { type StoreSummary, shouldReconnect } from "./store.ts";

interface ReconnectNoticeProps {
  store: StoreSummary;
  missingScopes?: string[];
  sync: Sync;
}

/** Shows nothing for a store that works. */
export function ReconnectNotice({ store, missingScopes = [], sync }: ReconnectNoticeProps): ReactNode {
  const link = <InstallLink shop={store.shopify_domain} />;
  if (store.held) return <HoldNotice actions={shouldReconnect(store) && link} />;
  const problem = problemOf(store, missingScopes);
  if (!problem) return null;
  const actions = (
    <>
      {link}
      <SyncButton sync={sync} />
    </>
  );
  return (
    <Notice tone="warning" title={problem.title} actions={actions}>
      {problem.text}
    </Notice>
  );
}

function problemOf(store: StoreSummary, missingScopes: string[]): { title: string; text: string } | undefined {
  if (!store.connected) {
    return {
      title: "This store is not connected to Shopify",
      text: "Its team and history are kept, but its content cannot be read or saved until it is reconnected.",
    };
  }
  if (store.needs_reconnect) {
    return {
      title: "Shopify no longer accepts this store's access",
      text: "The app may have been uninstalled. Reconnect the store to read and save its content again.",
    };
  }
  if (missingScopes.length === 0) return undefined;
  return { title: "Permissions are missing", text: `Reconnect the store, and grant ${missingScopes.join(", ")}.` };
}
