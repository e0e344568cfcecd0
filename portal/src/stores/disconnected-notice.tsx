import type { ReactNode } from "react";
import { erasedFrom } from "../../../supabase/functions/_shared/api/redaction.ts";
import { isEmbedded } from "../backend/host.ts";
import { Notice } from "../ui/notice.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import type { StoreSummary } from "./store.ts";
import { shouldReconnect } from "./store-state.ts";

/** Why a store has no token, what has ended with that, and what is about to. */
export function DisconnectedNotice({ store, actions }: { store: StoreSummary; actions: ReactNode }): ReactNode {
  const { uninstalled_at, redacted_at } = store;
  if (!uninstalled_at) {
    return (
      <Notice tone="warning" title="This store is disconnected" actions={actions}>
        Its team and history are kept, but its content cannot be read or saved until it is reconnected.
        {!shouldReconnect(store) &&
          (isEmbedded ? " Ask its owner to open this app." : " Ask its owner to reconnect it.")}
      </Notice>
    );
  }
  const deadline = erasedFrom(uninstalled_at).toISOString();
  return (
    <Notice tone={redacted_at ? "warning" : "danger"} title="This store is disconnected" actions={actions}>
      <p>
        Kustomizer was uninstalled from its shop on <Timestamp value={uninstalled_at} />, so its content cannot be read
        or saved. Its API keys and integrations have ended, and reconnecting does not bring them back. Its team is kept.
      </p>
      {redacted_at ? (
        <p>
          Its history was erased on <Timestamp value={redacted_at} />, as Shopify requires, and cannot be recovered.
        </p>
      ) : (
        <p>
          From <Timestamp value={deadline} />, we erase its history for good, as Shopify requires. To keep it, reconnect
          first.
        </p>
      )}
    </Notice>
  );
}
