import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { environment } from "../backend/environment.ts";

interface InstallLinkProps {
  /** Given a shop, the link reconnects it. Otherwise Shopify asks which. */
  shop?: string;
  label?: string;
  variant?: "primary" | "secondary";
}

export function InstallLink({ shop, label, variant = "primary" }: InstallLinkProps): ReactNode {
  const url = new URL(environment.publicShopifyInstallUrl, location.origin);
  if (shop) url.searchParams.set("shop", shop);
  return (
    // Shopify's consent page cannot be framed.
    <a href={url.href} target="_top" className={`button ${variant}`}>
      <Plug />
      {label ?? (shop ? "Reconnect on Shopify" : "Install on Shopify")}
    </a>
  );
}
