import { Fragment, type ReactNode } from "react";
import { isEmbedded } from "../backend/host.ts";
import { ReopenButton } from "../installs/embedded/session.tsx";
import { InstallLink } from "../installs/install-link.tsx";
import { SyncButton, useSync } from "../installs/sync-button.tsx";
import { SyncResults } from "../installs/sync-results.tsx";
import { NoOwnerNotice } from "../teams/no-owner-notice.tsx";
import { billingLink } from "../ui/help-links.tsx";
import { Notice } from "../ui/notice.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { SwitchToApp } from "./custom-app-notice.tsx";
import { DisconnectedNotice } from "./disconnected-notice.tsx";
import { HoldNotice } from "./hold-notice.tsx";
import type { StoreSummary } from "./store.ts";
import { type Problem, problemsOf, shouldReconnect } from "./store-state.ts";

/** What is wrong with a store, and the way out. Every page about a store shows it. */
export function StoreNotices({ store }: { store: StoreSummary }): ReactNode {
  const sync = useSync();
  const isOwner = store.role === "owner";
  const install = <InstallLink shop={store.shopify_domain} />;
  const reconnect = isEmbedded ? (
    <ReopenButton />
  ) : (
    <>
      {install}
      <SyncButton sync={sync} />
    </>
  );
  const endsOn = store.license?.expiresAt && <Timestamp value={store.license.expiresAt} dateOnly />;
  const renew = isOwner && billingLink("Renew licence");
  const howToRenew = isOwner ? !renew && "Ask Kustomizer support to renew it." : "Ask the store's owner to renew it.";

  const notices: Record<Problem, ReactNode> = {
    // The admin says it above the page, where the account owner is offered the store.
    held: !isEmbedded && <HoldNotice actions={shouldReconnect(store) && install} />,
    disconnected: <DisconnectedNotice store={store} actions={shouldReconnect(store) && reconnect} />,
    needs_reconnect: (
      <Notice tone="warning" title="This store needs reconnecting" actions={reconnect}>
        Shopify no longer accepts our access, so its content cannot be read or saved. The app may have been uninstalled.
      </Notice>
    ),
    no_owner: <NoOwnerNotice kind="store" />,
    licence_expired: (
      <Notice tone="danger" title="This store's licence has expired" actions={renew}>
        Since {endsOn}, its content cannot be opened or saved in Kustomizer. Shoppers still see what is published.{" "}
        {howToRenew}
      </Notice>
    ),
    missing_scopes: (
      <Notice
        tone="warning"
        title="This store is missing a permission"
        actions={store.token_kind === "custom_app" ? <SwitchToApp shop={store.shopify_domain} /> : install}
      >
        Reconnect it, and approve all that Shopify asks about. Missing:{" "}
        <span translate="no">{store.missing_scopes.join(", ")}</span>.
      </Notice>
    ),
    licence_ending: (
      <Notice tone="warning" title="This store's licence ends soon" actions={renew}>
        From {endsOn}, its content cannot be opened or saved in Kustomizer. {howToRenew}
      </Notice>
    ),
  };
  return (
    <>
      {problemsOf(store).map((problem) => (
        <Fragment key={problem}>{notices[problem]}</Fragment>
      ))}
      <SyncResults sync={sync} />
    </>
  );
}
