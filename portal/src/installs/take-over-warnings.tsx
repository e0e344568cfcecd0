import type { ReactNode } from "react";
import type { TakeOverOffer } from "../../../supabase/functions/_shared/api/installs/take-over.ts";
import { Notice } from "../ui/notice.tsx";

/** What a new owner gets along with the store, whatever becomes of its team. */
export function TakeOverWarnings({ offer }: { offer: TakeOverOffer }): ReactNode {
  if (offer.already_owner) return null;
  return (
    <>
      {offer.license_expired && (
        <Notice tone="warning" title="Your licence has expired">
          A store uses its owner's licence, so nobody can edit this one until yours is renewed.
        </Notice>
      )}
      {offer.replaces_token && (
        <Notice tone="warning" title="The store will use Kustomizer's own connection">
          It runs on a custom app's token today. Pages that were made with that token belong to the custom app: they
          stay in Shopify, and are no longer listed here. To see them again, paste a token of that app in the store's
          settings.
        </Notice>
      )}
    </>
  );
}
