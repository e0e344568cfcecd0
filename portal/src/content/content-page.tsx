import { type ReactNode, useEffect } from "react";
import { useSearchParams } from "wouter";
import { KustomizerError } from "../backend/api.ts";
import { queryClient, useApiQuery } from "../backend/queries.ts";
import { useSync } from "../installs/sync-button.tsx";
import { SyncResults } from "../installs/sync-results.tsx";
import { ReconnectNotice } from "../stores/reconnect-notice.tsx";
import { isWorking, type StoreSummary } from "../stores/store.ts";
import { StoreScope } from "../stores/store-scope.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { EntriesSection } from "./browse/entries-section.tsx";
import { findDefinition } from "./definitions.ts";
import { EntryEditor } from "./entry-editor.tsx";
import { OpenEntryForm } from "./open-entry-form.tsx";
import { RecentEntries } from "./recent-entries.tsx";

export default function ContentPage(): ReactNode {
  return (
    <>
      <PageHeader title="Content" description="The metaobjects that your store keeps on Shopify." />
      <StoreScope>{(store) => <StoreContent store={store} />}</StoreScope>
    </>
  );
}

function StoreContent({ store }: { store: StoreSummary }): ReactNode {
  const domain = store.shopify_domain;
  const [address] = useSearchParams();
  const handle = { type: address.get("type") ?? "", handle: address.get("handle") ?? "" };
  const isOpen = handle.type !== "" && handle.handle !== "";
  const entry = useApiQuery(
    "kustomizer_shopify_metaobject_get",
    { domain, handle },
    { enabled: isOpen && store.connected && !store.held },
  );
  const types = useApiQuery("kustomizer_shopify_definition_list", { domain }, { enabled: !isOpen && isWorking(store) });
  const sync = useSync();
  const reason = entry.error instanceof KustomizerError ? entry.error.reason : undefined;
  const isCutOff = reason === "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED" || reason === "SHOPIFY_CREDENTIALS_NOT_FOUND";

  // This may be the first that anyone hears of it, so the list of stores is out of date.
  useEffect(() => {
    if (isCutOff) void queryClient.invalidateQueries({ queryKey: ["owner_store_connections_get"] });
  }, [isCutOff]);

  const known = { ...store, needs_reconnect: store.needs_reconnect || isCutOff };
  return (
    <>
      <ReconnectNotice store={known} sync={sync} />
      <SyncResults sync={sync} />
      {isWorking(known) && (
        <>
          <OpenEntryForm domain={domain} opened={handle} error={entry.error} />
          {!isOpen && !handle.type && <RecentEntries domain={domain} />}
          {!isOpen && handle.type && (
            <QueryView query={types}>
              {({ definitions }) => (
                <EntriesSection
                  key={handle.type}
                  store={store}
                  type={handle.type}
                  definition={findDefinition(definitions, handle.type)}
                />
              )}
            </QueryView>
          )}
          {isOpen && reason !== "VALIDATION_ERROR" && (
            <QueryView query={entry}>
              {({ metaobject }) => (
                <EntryEditor key={JSON.stringify(handle)} store={store} handle={handle} saved={metaobject} />
              )}
            </QueryView>
          )}
        </>
      )}
    </>
  );
}
