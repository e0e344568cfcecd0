import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { Onboarding, OnboardingActions } from "../installs/onboarding.tsx";
import { useSync } from "../installs/sync-button.tsx";
import { ReadAhead } from "../stores/read-ahead.tsx";
import { byName, useStores } from "../stores/store.ts";
import { StoreScope } from "../stores/store-scope.tsx";
import { isWorking } from "../stores/store-state.ts";
import { StoreTable } from "../stores/store-table.tsx";
import { Section } from "../ui/section.tsx";
import { DashboardHeader } from "./dashboard-header.tsx";
import { OverviewReads, StoreOverview } from "./store-overview.tsx";
import { WaitingSection } from "./waiting-section.tsx";

const MAX_SHOWN = 5;

/** The dashboard, with what only an account has: installs to link, and its other stores. */
export default function PortalDashboardPage(): ReactNode {
  const isNew = useSearchParams()[0].get("onboarding") === "shopify";
  const hasNoStore = useStores().data?.connections.length === 0;
  const sync = useSync();
  return (
    <>
      <DashboardHeader title={isNew ? "Welcome to Kustomizer" : undefined} />
      <ReadAhead Reads={OverviewReads} when={isWorking} />
      {hasNoStore && <WaitingSection />}
      <Onboarding sync={sync}>
        {(stores) => (
          <>
            <StoreScope>{(store) => <StoreOverview store={store} />}</StoreScope>
            <Section title="Your stores" actions={<OnboardingActions sync={sync} variant="secondary" />}>
              <StoreTable stores={stores.toSorted(byName).slice(0, MAX_SHOWN)} />
              {stores.length > MAX_SHOWN && <Link href="/app/stores">See all {stores.length.toLocaleString()}</Link>}
            </Section>
          </>
        )}
      </Onboarding>
    </>
  );
}
