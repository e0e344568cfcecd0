import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { Redirect, useParams } from "wouter";
import { useApiQuery } from "../backend/queries.ts";
import { contentPath } from "../content/content-path.ts";
import { useSync } from "../installs/sync-button.tsx";
import { SyncResults } from "../installs/sync-results.tsx";
import { NoOwnerNotice } from "../teams/no-owner-notice.tsx";
import { ButtonLink } from "../ui/button.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { ConnectionBadge } from "./connection-badge.tsx";
import { ReconnectNotice } from "./reconnect-notice.tsx";
import { isWorking, storePath } from "./store.ts";
import { STORE_SECTIONS } from "./store-sections.ts";

export default function StorePage(): ReactNode {
  const { domain } = useParams<{ domain: string }>();
  const query = useApiQuery("store_get", { domain });
  const sync = useSync();
  const store = query.data?.store;
  if (store && store.shopify_domain !== domain) return <Redirect to={storePath(store.shopify_domain)} replace />;
  return (
    <>
      <PageHeader
        title={store?.name ?? "Store"}
        back={{ href: "/app/stores", label: "Stores" }}
        badge={store && <ConnectionBadge store={store} />}
        actions={
          store?.owner_email &&
          isWorking(store) && (
            <ButtonLink variant="primary" icon={FileText} href={contentPath(store.shopify_domain)}>
              {store.role === "reader" ? "View content" : "Edit content"}
            </ButtonLink>
          )
        }
      />
      <QueryView query={query}>
        {({ store }) => (
          <>
            <ReconnectNotice store={store} missingScopes={store.missing_scopes} sync={sync} />
            {!store.owner_email && <NoOwnerNotice kind="store" />}
            <SyncResults sync={sync} />
            {Object.entries(STORE_SECTIONS).map(([name, Card]) => (
              <Card key={name} store={store} />
            ))}
          </>
        )}
      </QueryView>
    </>
  );
}
