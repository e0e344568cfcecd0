import type { ReactNode } from "react";
import { isEmbedded } from "../backend/host.ts";
import { SUPPORT_LINK } from "../ui/help-links.tsx";
import { Notice } from "../ui/notice.tsx";

export const WHY_HELD =
  "The shop may have changed hands: its owner's email address at Shopify is not the one we knew, or Shopify had us erase that address. Until this is settled, nobody can read or save its content through Kustomizer.";

interface HoldNoticeProps {
  title?: string;
  actions?: ReactNode;
}

/** Why a store is held, and what ends it. */
export function HoldNotice({ title = "This store is on hold", actions }: HoldNoticeProps): ReactNode {
  if (isEmbedded) {
    return (
      <Notice tone="warning" title={title} actions={SUPPORT_LINK}>
        {WHY_HELD} Ask the shop's account owner to open this app, and settle it.
      </Notice>
    );
  }
  return (
    <Notice tone="warning" title={title} actions={actions}>
      {WHY_HELD} Either of two people can end the hold:
      <ul>
        <li>The store's owner, by choosing Reconnect on Shopify in the portal, and then confirming.</li>
        <li>The shop's account owner, by opening Kustomizer in the Shopify admin.</li>
      </ul>
    </Notice>
  );
}
