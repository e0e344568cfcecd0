import type { ReactNode } from "react";
import { useApiQuery } from "../backend/queries.ts";
import { ReadAhead } from "../stores/read-ahead.tsx";
import type { StoreSummary } from "../stores/store.ts";
import { StoreNotices } from "../stores/store-notices.tsx";
import { StoreScope } from "../stores/store-scope.tsx";
import { isWorking } from "../stores/store-state.ts";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { ContentReads } from "./content-reads.tsx";
import { ContentView } from "./content-view.tsx";
import { useCutOff } from "./cut-off.ts";

export default function ContentPage(): ReactNode {
  return (
    <div className="content-page">
      <PageHeader title="Content" description="The pages and other entries that your store keeps on Shopify." />
      <ReadAhead Reads={ContentReads} when={isWorking} />
      <StoreScope>{(store) => <StoreContent store={store} />}</StoreScope>
    </div>
  );
}

function StoreContent({ store }: { store: StoreSummary }): ReactNode {
  const query = useApiQuery(
    "kustomizer_shopify_definition_list",
    { domain: store.shopify_domain },
    { enabled: isWorking({ ...store, needs_reconnect: false }) },
  );
  const isCutOff = useCutOff(query.error);
  const known = { ...store, needs_reconnect: store.connected && (store.needs_reconnect || isCutOff) };
  return (
    <>
      <StoreNotices store={known} />
      {isWorking(known) ? (
        <QueryView query={query}>{(types) => <ContentView store={store} types={types} />}</QueryView>
      ) : (
        // The types were read, so a form may have been open until now.
        query.data && (
          <p className="muted">Any changes that you had not saved are kept in this tab, for when this is settled.</p>
        )
      )}
    </>
  );
}
