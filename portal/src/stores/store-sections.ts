import type { ComponentType } from "react";
import { ApiKeysSection } from "../api-keys/api-keys-section.tsx";
import { CreditsSection } from "../credits/credits-section.tsx";
import { ActivitySection } from "./activity-section.tsx";
import { ConnectionSection } from "./connection-section.tsx";
import { DetailsSection } from "./details-section.tsx";
import { DomainsSection } from "./domains-section.tsx";
import type { StoreDetails } from "./store.ts";

/** The cards of a store's page, from the top. Each returns null for a role that it is not for. */
export const STORE_SECTIONS: Record<string, ComponentType<{ store: StoreDetails }>> = {
  connection: ConnectionSection,
  details: DetailsSection,
  domains: DomainsSection,
  apiKeys: ApiKeysSection,
  credits: CreditsSection,
  activity: ActivitySection,
};
