import type { ComponentType } from "react";
import { ApiKeysReads, ApiKeysSection } from "../api-keys/api-keys-section.tsx";
import { CreditsReads, CreditsSection } from "../credits/credits-section.tsx";
import { ActivityReads, ActivitySection } from "./activity-section.tsx";
import { ConnectionSection } from "./connection-section.tsx";
import { DetailsSection } from "./details-section.tsx";
import { DomainsSection } from "./domains-section.tsx";
import type { ReadAheadProps } from "./read-ahead.tsx";
import type { StoreDetails } from "./store.ts";

interface StoreSection {
  /** In the address. The first has none. */
  slug?: string;
  label: string;
  Card: ComponentType<{ store: StoreDetails }>;
  /** What the tab reads beside the store. */
  ahead?: ReadAheadProps;
}

/** The tabs of a store's settings, with the technical ones last. */
export const STORE_SECTIONS: StoreSection[] = [
  { label: "General", Card: DetailsSection, ahead: { Reads: ActivityReads } },
  { slug: "activity", label: "Activity", Card: ActivitySection, ahead: { Reads: ActivityReads } },
  { slug: "credits", label: "Credits", Card: CreditsSection, ahead: { Reads: CreditsReads } },
  { slug: "domains", label: "Domains", Card: DomainsSection },
  {
    slug: "api-keys",
    label: "API keys",
    Card: ApiKeysSection,
    ahead: { Reads: ApiKeysReads, when: ({ role }) => role === "owner" },
  },
  { slug: "connection", label: "Connection", Card: ConnectionSection },
];
