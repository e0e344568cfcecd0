import type { ReactNode } from "react";
import type { Answer } from "../backend/api.ts";
import { useHistoryQuery } from "../backend/history-query.ts";
import type { StoreDetails } from "../stores/store.ts";
import { counted } from "../ui/counted.ts";
import { billingLink } from "../ui/help-links.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { ShowOlder } from "../ui/show-older.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";

type Entry = Answer<"store_credits_get">["ledger"][number];

const SIGNED = new Intl.NumberFormat(undefined, { signDisplay: "always" });

const COLUMNS: Column<Entry>[] = [
  {
    header: "What",
    cell: (entry) => (
      <>
        {entry.amount > 0 ? "Granted by Kustomizer" : `Spent by ${entry.actor}`} <small>{entry.description}</small>
      </>
    ),
  },
  { header: "Amount", cell: (entry) => SIGNED.format(entry.amount) },
  { header: "Balance", cell: (entry) => entry.balance_after.toLocaleString() },
  { header: "When", cell: (entry) => <Timestamp value={entry.created_at} /> },
];

export function CreditsSection({ store }: { store: StoreDetails }): ReactNode {
  const query = useHistoryQuery("store_credits_get", store.shopify_domain);
  return (
    <Section
      title="Credits"
      description="Granted by Kustomizer, and spent with read-and-write API keys."
      actions={store.role === "owner" && billingLink("Get credits")}
    >
      <QueryView query={query}>
        {({ pages }) => {
          const entries = pages.flatMap((page) => page.ledger);
          return (
            <>
              <p className="figure">{counted(pages[0]?.balance ?? 0, "credit")}</p>
              {entries.length > 0 && <Table label="Ledger" columns={COLUMNS} rows={entries} rowKey={({ id }) => id} />}
            </>
          );
        }}
      </QueryView>
      <ShowOlder query={query} />
    </Section>
  );
}

/** For `ReadAhead`. */
export function CreditsReads({ shop }: { shop: string }): null {
  useHistoryQuery("store_credits_get", shop);
  return null;
}
