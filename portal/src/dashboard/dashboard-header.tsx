import type { ReactNode } from "react";
import { isEmbedded } from "../backend/host.ts";
import { adminUrl, storefrontUrl } from "../installs/shop-links.ts";
import { ConnectionBadge } from "../stores/connection-badge.tsx";
import { useCurrentStore } from "../stores/current-store.ts";
import { OutsideLink } from "../ui/outside-link.tsx";
import { PageHeader } from "../ui/page-header.tsx";

export function DashboardHeader({ title = "Dashboard" }: { title?: string }): ReactNode {
  const { store } = useCurrentStore();
  const links = store && (
    <>
      <OutsideLink variant="secondary" href={storefrontUrl(store.shopify_domain)}>
        View storefront
      </OutsideLink>
      {!isEmbedded && (
        <OutsideLink variant="secondary" href={adminUrl(store.shopify_domain)}>
          Shopify admin
        </OutsideLink>
      )}
    </>
  );
  return (
    <PageHeader
      title={title}
      description={
        store && (
          <>
            <span translate="no">{store.name}</span> <ConnectionBadge store={store} />
          </>
        )
      }
      actions={links}
    />
  );
}
