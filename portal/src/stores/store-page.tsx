import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { Redirect, useParams } from "wouter";
import { NotFoundPage } from "../app/not-found-page.tsx";
import { pagePath, storePath } from "../app/paths.ts";
import { useApiQuery } from "../backend/queries.ts";
import { ButtonLink } from "../ui/button.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Tabs } from "../ui/tabs.tsx";
import { ActivitySection } from "./activity-section.tsx";
import { ConnectionBadge } from "./connection-badge.tsx";
import { ReadAhead } from "./read-ahead.tsx";
import { StoreNotices } from "./store-notices.tsx";
import { STORE_SECTIONS } from "./store-sections.ts";
import { isWorking } from "./store-state.ts";

export default function StorePage(): ReactNode {
  const { domain, section } = useParams<{ domain: string; section?: string }>();
  const query = useApiQuery("store_get", { domain });
  const store = query.data?.store;
  const { Card, ahead } = STORE_SECTIONS.find(({ slug }) => slug === section) ?? {};
  if (!Card) return <NotFoundPage />;
  if (store && store.shopify_domain !== domain)
    return <Redirect to={storePath(store.shopify_domain, section)} replace />;

  const tabs = STORE_SECTIONS.map(({ slug, label }) => ({
    href: storePath(domain, slug),
    label,
    isCurrent: slug === section,
  }));
  return (
    <>
      <PageHeader
        title={store?.name ?? "Settings"}
        badge={store && <ConnectionBadge store={store} />}
        actions={
          store &&
          isWorking(store) && (
            <ButtonLink icon={FileText} href={pagePath("content", domain)}>
              {store.role === "reader" ? "View content" : "Edit content"}
            </ButtonLink>
          )
        }
      />
      {ahead && <ReadAhead {...ahead} />}
      <QueryView query={query}>
        {({ store }) => (
          <>
            <StoreNotices store={store} />
            <Tabs label="Settings" tabs={tabs} />
            <Card store={store} />
            {!section && <ActivitySection store={store} onlyLatest />}
          </>
        )}
      </QueryView>
    </>
  );
}
