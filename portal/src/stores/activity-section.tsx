import type { ReactNode } from "react";
import { storePath } from "../app/paths.ts";
import { useHistoryQuery } from "../backend/history-query.ts";
import { ButtonLink } from "../ui/button.tsx";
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

const LATEST = 5;

/** With `onlyLatest`, it leads to the rest. */
export function ActivitySection({ store, onlyLatest }: { store: StoreDetails; onlyLatest?: boolean }): ReactNode {
  const query = useHistoryQuery("store_activity_list", store.shopify_domain);
  const seeAll = onlyLatest && <ButtonLink href={storePath(store.shopify_domain, "activity")}>See all</ButtonLink>;
  return (
    <Section title={onlyLatest ? "Latest activity" : "Activity"} actions={seeAll}>
      <QueryView query={query}>
        {({ pages }) => {
          const entries = pages.flatMap((page) => page.activity).slice(0, onlyLatest ? LATEST : undefined);
          if (entries.length === 0) return <p className="muted">Nothing has happened yet.</p>;
          return <Table label="Activity" columns={COLUMNS} rows={entries} rowKey={(entry) => entry.id} />;
        }}
      </QueryView>
      {!onlyLatest && <ShowOlder query={query} />}
    </Section>
  );
}

/** For `ReadAhead`. */
export function ActivityReads({ shop }: { shop: string }): null {
  useHistoryQuery("store_activity_list", shop);
  return null;
}
