import type { ReactNode } from "react";
import { ReadAhead } from "../stores/read-ahead.tsx";
import { StoreScope } from "../stores/store-scope.tsx";
import { isWorking } from "../stores/store-state.ts";
import { DashboardHeader } from "./dashboard-header.tsx";
import { OverviewReads, StoreOverview } from "./store-overview.tsx";

/** In Shopify's admin. */
export default function DashboardPage(): ReactNode {
  return (
    <>
      <DashboardHeader />
      <ReadAhead Reads={OverviewReads} when={isWorking} />
      <StoreScope>{(store) => <StoreOverview store={store} />}</StoreScope>
    </>
  );
}
