import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { environment } from "../backend/environment.ts";
import { isEmbedded } from "../backend/host.ts";
import { Button } from "../ui/button.tsx";
import { openOverAdmin } from "./embedded/app-bridge.ts";
import { consentUrl } from "./shop-links.ts";

interface InstallLinkProps {
  /** Given a shop, the link reconnects it. Otherwise Shopify asks which. */
  shop?: string;
  label?: string;
  variant?: "primary" | "secondary";
}

/** Leads to Shopify's consent page: by OAuth from the portal, and by managed installation from the admin. */
export function InstallLink({ shop, label, variant = "primary" }: InstallLinkProps): ReactNode {
  const text = label ?? (shop ? "Reconnect on Shopify" : "Install on Shopify");
  if (isEmbedded && shop) {
    return (
      <Button variant={variant} icon={Plug} onClick={() => openOverAdmin(consentUrl(shop))}>
        {text}
      </Button>
    );
  }
  return (
    <a href={installUrl(shop)} className={`button ${variant}`}>
      <Plug />
      {text}
    </a>
  );
}

/** Where OAuth begins. */
export function installUrl(shop: string | undefined): string {
  const url = new URL(environment.publicShopifyInstallUrl, location.origin);
  if (shop) url.searchParams.set("shop", shop);
  return url.href;
}
