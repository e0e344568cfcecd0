import type { ReactNode } from "react";
import { normalizeShopDomain } from "../../../../supabase/functions/_shared/api/domain-name.ts";
import { storeNamedIn } from "../../../hosting/paths.ts";
import { PageHeader } from "../../ui/page-header.tsx";
import { appInAdminUrl } from "../shop-links.ts";

/** For one of the embedded app's links that was opened in a tab of its own. */
export function OutsideAdmin(): ReactNode {
  const { pathname, search } = location;
  const shop = normalizeShopDomain(storeNamedIn(pathname, new URLSearchParams(search)) ?? "");
  return (
    <main className="account-page">
      <div className="card stack">
        <PageHeader title="Kustomizer" description="Open Kustomizer from Apps in your Shopify admin." />
        {shop && (
          <a className="button primary" href={appInAdminUrl(shop, pathname.replace(/^\/shopify/, "") + search)}>
            Open in Shopify admin
          </a>
        )}
      </div>
    </main>
  );
}
