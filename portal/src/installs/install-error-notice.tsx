import type { ReactNode } from "react";
import { SUPPORT_LINK } from "../ui/help-links.tsx";
import { Notice } from "../ui/notice.tsx";
import { installErrorText } from "./install-error-text.ts";
import { InstallLink } from "./install-link.tsx";
import type { InstallOutcome } from "./install-outcome.ts";

export function InstallErrorNotice({ outcome: { reason, shop } }: { outcome: InstallOutcome }): ReactNode {
  const retry = reason !== "SHOP_ALREADY_CONNECTED" && (
    <InstallLink shop={shop} label="Install again" variant="secondary" />
  );
  return (
    <Notice
      tone="danger"
      title="The Shopify install did not finish"
      actions={
        (retry || SUPPORT_LINK) && (
          <>
            {retry}
            {SUPPORT_LINK}
          </>
        )
      }
    >
      {installErrorText(reason)}
    </Notice>
  );
}
