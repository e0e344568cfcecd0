import type { ReactNode } from "react";
import type { CredentialsOutcome, SkippedStore } from "../../../supabase/functions/_shared/api/legacy.ts";
import { counted } from "../ui/counted.ts";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Notice } from "../ui/notice.tsx";
import type { Sync } from "./sync-button.tsx";

const MAX_NAMED = 10;

const OUTCOMES: Record<CredentialsOutcome | SkippedStore["reason"] | "linked", string> = {
  linked: "Linked to your account",
  imported: "Connected with the access that was saved",
  kept: "Already up to date",
  missing: "No access was saved, so reconnect on Shopify",
  unreadable: "The saved access cannot be read, so reconnect on Shopify",
  rejected: "Shopify no longer accepts the saved access, so reconnect on Shopify",
  outdated: "Disconnected since the access was saved, so reconnect on Shopify",
  unverified: "Shopify did not answer, so refresh again later",
  NO_SHOPIFY_DOMAIN: "Skipped for lack of a Shopify address, so install on Shopify",
  OWNED_BY_ANOTHER: "Owned by another account, so ask its owner for an invitation",
  OUT_OF_TIME: "Not reached yet, so refresh again",
  IMPORT_FAILED: "Could not be imported, so refresh again later",
};

export function SyncResults({ sync }: { sync: Sync }): ReactNode {
  if (!sync.data) return <ErrorNotice error={sync.error} onRetry={() => sync.mutate()} />;
  const { stores, skipped } = sync.data;
  const domains = new Map<keyof typeof OUTCOMES, string[]>();
  for (const store of [...stores, ...skipped]) {
    const outcome = "reason" in store ? store.reason : store.source === "shop_email" ? "linked" : store.credentials;
    domains.set(outcome, [...(domains.get(outcome) ?? []), store.domain]);
  }
  if (domains.size === 0) {
    return (
      <Notice title="No more stores are linked to your email address">
        To connect one, install Kustomizer on Shopify.
      </Notice>
    );
  }
  const isAllWell = [...domains.keys()].every((outcome) => ["linked", "imported", "kept"].includes(outcome));
  return (
    <Notice tone={isAllWell ? "success" : "warning"} title={`${counted(stores.length, "linked store")} refreshed`}>
      <ul>
        {[...domains].map(([outcome, names]) => (
          <li key={outcome}>
            {OUTCOMES[outcome]}: {names.slice(0, MAX_NAMED).join(", ")}
            {names.length > MAX_NAMED && ` and ${counted(names.length - MAX_NAMED, "other")}`}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
