import type { ReactNode } from "react";
import { isEmbedded } from "../backend/host.ts";
import { InstallLink, installUrl } from "../installs/install-link.tsx";
import { Notice } from "../ui/notice.tsx";
import { OutsideLink } from "../ui/outside-link.tsx";
import type { StoreSummary } from "./store.ts";

const WAY_BACK = "Switch to the Kustomizer app";

/** Says where the app's own pages are, on a store whose token cannot reach them. */
export function CustomAppNotice({ store }: { store: StoreSummary }): ReactNode {
  if (store.token_kind !== "custom_app") return null;
  const isOwner = store.role === "owner";
  return (
    <Notice
      title="This store uses a custom app's token"
      actions={isOwner && <SwitchToApp shop={store.shopify_domain} />}
    >
      It cannot reach pages that were made with the Kustomizer app. They are shown again once{" "}
      {isOwner ? "you switch" : "the store's owner switches"} to the app.
    </Notice>
  );
}

/** Opening the app replaces no token that works, so from the admin too this is OAuth. */
export function SwitchToApp({ shop }: { shop: string }): ReactNode {
  if (!isEmbedded) return <InstallLink shop={shop} label={WAY_BACK} variant="secondary" />;
  return (
    <OutsideLink variant="secondary" href={installUrl(shop)}>
      {WAY_BACK}
    </OutsideLink>
  );
}
