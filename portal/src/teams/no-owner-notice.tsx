import type { ReactNode } from "react";
import { SUPPORT_LINK } from "../ui/help-links.tsx";
import { Notice } from "../ui/notice.tsx";

const TEXTS = {
  store:
    "Without an owner's licence, its content cannot be read or saved. The shop's account owner can take the store over, by opening Kustomizer in the Shopify admin.",
  organization: "Its members keep their access. Ask Kustomizer support to give it a new owner.",
};

export function NoOwnerNotice({ kind }: { kind: keyof typeof TEXTS }): ReactNode {
  return (
    <Notice tone="warning" title={`This ${kind} has no owner`} actions={SUPPORT_LINK}>
      {TEXTS[kind]}
    </Notice>
  );
}
