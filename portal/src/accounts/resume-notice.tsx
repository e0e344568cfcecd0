import type { ReactNode } from "react";
import { InstallErrorNotice } from "../installs/install-error-notice.tsx";
import { installOutcomeIn } from "../installs/install-outcome.ts";
import { Notice } from "../ui/notice.tsx";

/** Tells a visitor who came from an install or an invitation why they are asked for an account. */
export function ResumeNotice({ destination = "" }: { destination: string | undefined }): ReactNode {
  const { pathname, searchParams } = new URL(destination, location.origin);
  if (pathname.startsWith("/invite")) {
    return (
      <Notice title="You have an invitation">Sign in or create an account, with the address that was invited.</Notice>
    );
  }
  const outcome = installOutcomeIn(searchParams);
  if (!outcome) return null;
  if (!outcome.connected) return <InstallErrorNotice outcome={outcome} />;
  return (
    <Notice tone="success" title="One more step">
      Sign in or create an account in this browser, to link {outcome.shop ?? "your shop"} to it.
    </Notice>
  );
}
