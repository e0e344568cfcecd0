import type { ReactNode } from "react";
import { environment } from "../backend/environment.ts";
import { OutsideLink } from "./outside-link.tsx";

const { support, billing } = environment.links;

/** Each is undefined if there is nowhere to send a person, so that it can be given as `actions`. */
export const SUPPORT_LINK: ReactNode = support && (
  <OutsideLink href={support} variant="secondary">
    Contact support
  </OutsideLink>
);

export function billingLink(label: string): ReactNode {
  if (!billing) return SUPPORT_LINK;
  return (
    <OutsideLink href={billing} variant="secondary">
      {label}
    </OutsideLink>
  );
}
