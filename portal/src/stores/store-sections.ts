import type { ComponentType } from "react";
import { ApiKeysSection } from "../api-keys/api-keys-section.tsx";
import { CreditsSection } from "../credits/credits-section.tsx";
import { ActivitySection } from "./activity-section.tsx";
import { ConnectionSection } from "./connection-section.tsx";
import { DetailsSection } from "./details-section.tsx";
import { DomainsSection } from "./domains-section.tsx";
import type { StoreDetails } from "./store.ts";

interface StoreSection {
  /** In the address. The first has none. */
  slug?: string;
  label: string;
  Card: ComponentType<{ store: StoreDetails }>;
}

/** The tabs of a store's settings, with the technical ones last. */
export const STORE_SECTIONS: StoreSection[] = [
  { label: "General", Card: DetailsSection },
  { slug: "activity", label: "Activity", Card: ActivitySection },
  { slug: "credits", label: "Credits", Card: CreditsSection },
  { slug: "domains", label: "Domains", Card: DomainsSection },
  { slug: "api-keys", label: "API keys", Card: ApiKeysSection },
  { slug: "connection", label: "Connection", Card: ConnectionSection },
];
