import type { ReactNode } from "react";
import { StoreNotices } from "../stores/store-notices.tsx";
import { StoreScope } from "../stores/store-scope.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { MembersSection } from "./members-section.tsx";

export default function TeamPage(): ReactNode {
  return (
    <>
      <PageHeader title="Team" description="Who can open this store, here and in the editor." />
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
