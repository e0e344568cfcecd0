import type { ReactNode } from "react";
import { SUPPORT_LINK } from "../ui/help-links.tsx";
import { Notice } from "../ui/notice.tsx";
import { NeedsSupport } from "./auth-failure.ts";

/** What `orThrow` threw. Null shows nothing. */
export function AuthErrorNotice({ error }: { error: Error | null }): ReactNode {
  if (!error) return null;
  return (
    <Notice tone="danger" actions={error instanceof NeedsSupport && SUPPORT_LINK}>
      {error.message}
    </Notice>
  );
}
