import type { ReactNode } from "react";
import { Onboarding, OnboardingActions } from "../installs/onboarding.tsx";
import { useSync } from "../installs/sync-button.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { StoreList } from "./store-list.tsx";

export default function StoresPage(): ReactNode {
  const sync = useSync();
  return (
    <>
      <PageHeader
        title="Stores"
        description="The Shopify stores that you own or work on."
        actions={<OnboardingActions sync={sync} />}
      />
      <Onboarding sync={sync} listsHolds>
        {(stores) => <StoreList stores={stores} />}
      </Onboarding>
    </>
  );
}
