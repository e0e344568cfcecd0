import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { environment } from "../backend/environment.ts";
import { ButtonLink } from "../ui/button.tsx";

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
    <ButtonLink external href={url.href} variant={variant} icon={Plug}>
      {label ?? (shop ? "Reconnect on Shopify" : "Install on Shopify")}
    </ButtonLink>
  );
}
