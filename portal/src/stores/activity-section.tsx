import type { ReactNode } from "react";
import { useHistoryQuery } from "../backend/history-query.ts";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { ShowOlder } from "../ui/show-older.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { type Activity, actionText, actorText, subjectText } from "./activity-text.ts";
import type { StoreDetails } from "./store.ts";

const COLUMNS: Column<Activity>[] = [
  {
    header: "What",
    cell: (entry) => (
      <>
        {actionText(entry)} <small>{subjectText(entry)}</small>
      </>
    ),
  },
  { header: "By", cell: actorText },
  { header: "When", cell: (entry) => <Timestamp value={entry.created_at} /> },
];

export function ActivitySection({ store }: { store: StoreDetails }): ReactNode {
  const query = useHistoryQuery("store_activity_list", store.shopify_domain);
  return (
    <Section title="Activity">
      <QueryView query={query}>
        {({ pages }) => {
          const entries = pages.flatMap((page) => page.activity);
          if (entries.length === 0) return <p className="muted">Nothing has happened yet.</p>;
          return <Table label="Activity" columns={COLUMNS} rows={entries} rowKey={(entry) => entry.id} />;
        }}
      </QueryView>
      <ShowOlder query={query} />
    </Section>
  );
}
