import type { ReactNode } from "react";
import { StoreScope } from "../stores/store-scope.tsx";
import { DashboardHeader } from "./dashboard-header.tsx";
import { StoreOverview } from "./store-overview.tsx";

/** In Shopify's admin. */
export default function DashboardPage(): ReactNode {
  return (
    <>
      <DashboardHeader />
      <StoreScope>{(store) => <StoreOverview store={store} />}</StoreScope>
    </>
  );
}
