import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useApiQuery } from "../backend/queries.ts";
import { useLastSavedPages } from "../content/browse/entries-query.ts";
import { useCutOff } from "../content/cut-off.ts";
import { CustomAppNotice } from "../stores/custom-app-notice.tsx";
import type { StoreDetails, StoreSummary } from "../stores/store.ts";
import { StoreNotices } from "../stores/store-notices.tsx";
import { isWorking } from "../stores/store-state.ts";
import { QueryView } from "../ui/query-view.tsx";
import { PagesSection } from "./pages-section.tsx";
import { RecentChangesSection, useRecentChanges } from "./recent-changes-section.tsx";
import { SetUpGuide } from "./set-up-guide.tsx";
import { WaitingSection } from "./waiting-section.tsx";

/** For `ReadAhead`. */
export function OverviewReads({ shop }: { shop: string }): null {
  useApiQuery("store_get", { domain: shop });
  useApiQuery("invitation_list", {});
  useLastSavedPages(shop);
  useRecentChanges(shop);
  return null;
}

export function StoreOverview({ store }: { store: StoreSummary }): ReactNode {
  const details = useApiQuery("store_get", { domain: store.shopify_domain });
  return (
    <>
      <StoreNotices store={store} />
      <CustomAppNotice store={store} />
      <WaitingSection current={store} details={details.data?.store} />
      {isWorking(store) && <Content store={store} details={details} />}
    </>
  );
}

function Content({
  store,
  details,
}: {
  store: StoreSummary;
  details: UseQueryResult<{ store: StoreDetails }>;
}): ReactNode {
  const pages = useLastSavedPages(store.shopify_domain);
  useCutOff(pages.error);
  return (
    <QueryView query={details}>
      {({ store: { has_published, token_kind } }) => {
        // Another app's token cannot reach our type.
        const hasPageType = token_kind !== "custom_app";
        const isSetUp =
          has_published || store.role === "reader" || pages.data?.entries.some(({ status }) => status === "ACTIVE");
        return (
          <>
            <QueryView query={pages}>
              {({ entries }) => (
                <>
                  {!isSetUp && <SetUpGuide shop={store.shopify_domain} draft={entries[0]} hasPageType={hasPageType} />}
                  {hasPageType && (isSetUp || entries.length > 0) && <PagesSection store={store} pages={entries} />}
                </>
              )}
            </QueryView>
            {isSetUp && <RecentChangesSection shop={store.shopify_domain} />}
          </>
        );
      }}
    </QueryView>
  );
}
