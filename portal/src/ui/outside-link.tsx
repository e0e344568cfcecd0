import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";

interface OutsideLinkProps {
  /** Undefined, as for a setting that is not set, shows nothing. */
  href: string | undefined;
  /** Left out, it is a plain link. */
  variant?: "primary" | "secondary";
  children: ReactNode;
}

/** Opens a new tab, which keeps a draft, and gets out of the frame in Shopify's admin. */
export function OutsideLink({ href, variant, children }: OutsideLinkProps): ReactNode {
  if (!href) return null;
  return (
    <a href={href} target="_blank" rel="noopener" className={variant && `button ${variant}`}>
      {children}
      {variant && <ExternalLink />}
    </a>
  );
}
