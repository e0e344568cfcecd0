import type { ReactNode } from "react";
import { normalizeShopDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import { storeNamedIn } from "../../hosting/paths.ts";
import { InstallErrorNotice } from "../installs/install-error-notice.tsx";
import { installOutcomeIn } from "../installs/install-outcome.ts";
import { appInAdminUrl } from "../installs/shop-links.ts";
import { Notice } from "../ui/notice.tsx";

/** Tells a visitor who followed a link why they are asked for an account, and how to do without one. */
export function ResumeNotice({ destination = "" }: { destination: string | undefined }): ReactNode {
  const { pathname, searchParams, search } = new URL(destination, location.origin);
  if (pathname.startsWith("/invite")) {
    return (
      <Notice title="You have an invitation">Sign in or create an account, with the address that was invited.</Notice>
    );
  }
  const outcome = installOutcomeIn(searchParams);
  if (outcome?.connected === false) return <InstallErrorNotice outcome={outcome} />;
  if (outcome) {
    return (
      <Notice
        tone="success"
        title="Kustomizer is installed"
        actions={outcome.shop && <AdminLink shop={outcome.shop} />}
      >
        <p>You need no account to use it in your Shopify admin.</p>
        <p>Sign in or create an account in this browser, to link {outcome.shop ?? "your shop"} to it.</p>
      </Notice>
    );
  }
  const shop = normalizeShopDomain(storeNamedIn(pathname, searchParams) ?? "");
  if (!shop) return null;
  return (
    <Notice actions={<AdminLink shop={shop} page={pathname.replace(/^\/app/, "") + search} />}>
      If you are on the staff of {shop}, you can open this page in its Shopify admin, with no account.
    </Notice>
  );
}

function AdminLink({ shop, page }: { shop: string; page?: string }): ReactNode {
  return (
    <a className="button" href={appInAdminUrl(shop, page)}>
      Open in Shopify admin
    </a>
  );
}
