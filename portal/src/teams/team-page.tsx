import type { ReactNode } from "react";
import { usePagedQuery } from "../backend/paged-query.ts";
import { ReadAhead } from "../stores/read-ahead.tsx";
import { StoreNotices } from "../stores/store-notices.tsx";
import { StoreScope } from "../stores/store-scope.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { MembersSection } from "./members-section.tsx";

export default function TeamPage(): ReactNode {
  return (
    <>
      <PageHeader title="Team" description="Who can open this store, here and in the editor." />
      <ReadAhead Reads={TeamReads} />
      <StoreScope>
        {(store) => (
          <>
            <StoreNotices store={store} />
            <MembersSection teamKey={{ domain: store.shopify_domain }} />
          </>
        )}
      </StoreScope>
    </>
  );
}

function TeamReads({ shop }: { shop: string }): null {
  usePagedQuery("team_list", { domain: shop });
  return null;
}
