import { Blocks } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApiQuery } from "../backend/queries.ts";
import { ReadAhead } from "../stores/read-ahead.tsx";
import type { StoreSummary } from "../stores/store.ts";
import { StoreNotices } from "../stores/store-notices.tsx";
import { StoreScope } from "../stores/store-scope.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { Notice } from "../ui/notice.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { isUnsettled, type Partner } from "./partner.ts";
import { type Outcome, PartnerRow } from "./partner-row.tsx";

const SOON_MS = 2000;
const LATER_MS = 30_000;

const SECTIONS: { title: string; description?: string; statuses: Partner["status"][] }[] = [
  {
    title: "Requests",
    description: "These apps have asked to connect. Approve only those that you expect.",
    statuses: ["pending_merchant_approval"],
  },
  { title: "Connected", statuses: ["active"] },
  { title: "Available", statuses: ["not_connected", "rejected", "disconnected", "expired"] },
];

export default function IntegrationsPage(): ReactNode {
  return (
    <>
      <PageHeader title="Integrations" description="Other apps that can work with your store's content." />
      <ReadAhead Reads={PartnerReads} when={({ role }) => role !== "reader"} />
      <StoreScope>
        {(store) => (
          <>
            <StoreNotices store={store} />
            {store.role === "reader" ? (
              <Notice>Only this store's owner and admins can see and change its integrations.</Notice>
            ) : (
              <StorePartners store={store} />
            )}
          </>
        )}
      </StoreScope>
    </>
  );
}

function PartnerReads({ shop }: { shop: string }): null {
  useApiQuery("store_partner_list", { domain: shop });
  return null;
}

function StorePartners({ store }: { store: StoreSummary }): ReactNode {
  const [outcome, setOutcome] = useState<Outcome>();
  const list = useApiQuery(
    "store_partner_list",
    { domain: store.shopify_domain },
    { refetchInterval: ({ state }) => (state.data?.partners.some(isUnsettled) ? SOON_MS : LATER_MS) },
  );

  function sections(partners: Partner[]): ReactNode {
    return SECTIONS.map(({ statuses, ...section }) => {
      const rows = partners.filter(({ status }) => statuses.includes(status));
      if (rows.length === 0) return null;
      return (
        <Section key={section.title} {...section}>
          <ul className="partners">
            {rows.map((partner) => (
              <PartnerRow
                key={partner.partner_id}
                store={store}
                partner={partner}
                outcome={outcome?.about.partner_id === partner.partner_id ? outcome : undefined}
                onOutcome={setOutcome}
              />
            ))}
          </ul>
        </Section>
      );
    });
  }

  return (
    <QueryView query={list}>{({ partners }) => (partners.length > 0 ? sections(partners) : <NoPartners />)}</QueryView>
  );
}

function NoPartners(): ReactNode {
  return (
    <div className="card">
      <EmptyState icon={Blocks} title="No integrations yet">
        Apps appear here once they become Kustomizer partners.
      </EmptyState>
    </div>
  );
}
