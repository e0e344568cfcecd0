import type { ReactNode } from "react";
import { Notice } from "../ui/notice.tsx";

/** For someone who lost their place on a store while they had it open. */
export function RemovedNotice({ name, actions }: { name: string; actions?: ReactNode }): ReactNode {
  return (
    <Notice tone="warning" title={`You are no longer on the team of ${name}`} actions={actions}>
      You cannot read or save its content. Any changes that you had not saved are kept in this tab, in case its owner
      invites you again.
    </Notice>
  );
}
