import type { ReactNode } from "react";
import { Facts } from "../ui/facts.tsx";
import { Section } from "../ui/section.tsx";
import { ROLE_LABELS, type StoreDetails } from "./store.ts";

export function DetailsSection({ store }: { store: StoreDetails }): ReactNode {
  return (
    <Section title="Details">
      <Facts facts={{ Owner: store.owner_email, "Your role": ROLE_LABELS[store.role] }} />
    </Section>
  );
}
