import type { ReactNode } from "react";
import { StoreScope } from "../stores/store-scope.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { MembersSection } from "./members-section.tsx";

export default function TeamPage(): ReactNode {
  return (
    <>
      <PageHeader title="Team" description="Who can open each store, here and in the editor." />
      <StoreScope>{(store) => <MembersSection teamKey={{ domain: store.shopify_domain }} />}</StoreScope>
    </>
  );
}
