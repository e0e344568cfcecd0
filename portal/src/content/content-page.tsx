import type { ReactNode } from "react";
import { useUser } from "../accounts/session.ts";
import { useApiQuery } from "../backend/queries.ts";
import { useSync } from "../installs/sync-button.tsx";
import { SyncResults } from "../installs/sync-results.tsx";
import { ReconnectNotice } from "../stores/reconnect-notice.tsx";
import { isWorking, type StoreSummary } from "../stores/store.ts";
import { StoreScope } from "../stores/store-scope.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { ContentView } from "./content-view.tsx";
import { useCutOff } from "./cut-off.ts";
import { DraftAuthor } from "./editor/kept-drafts.ts";

export default function ContentPage(): ReactNode {
  return (
    <DraftAuthor value={useUser()?.id ?? ""}>
      <div className="content-page">
        <PageHeader title="Content" description="The pages and other entries that your store keeps on Shopify." />
        <StoreScope>{(store) => <StoreContent store={store} />}</StoreScope>
      </div>
    </DraftAuthor>
  );
}

function StoreContent({ store }: { store: StoreSummary }): ReactNode {
  const query = useApiQuery(
    "kustomizer_shopify_definition_list",
    { domain: store.shopify_domain },
    { enabled: store.connected && !store.held },
  );
  const sync = useSync();
  const isCutOff = useCutOff(query.error);
  const known = { ...store, needs_reconnect: store.needs_reconnect || isCutOff };
  return (
    <>
      <ReconnectNotice store={known} sync={sync} />
      <SyncResults sync={sync} />
      {isWorking(known) && (
        <QueryView query={query}>{(types) => <ContentView store={store} types={types} />}</QueryView>
      )}
    </>
  );
}
