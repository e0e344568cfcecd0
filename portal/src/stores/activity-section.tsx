import { useInfiniteQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { api } from "../backend/api.ts";
import { Button } from "../ui/button.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { type Activity, actionText, actorText, subjectText } from "./activity-text.ts";
import type { StoreDetails } from "./store.ts";

const PAGE_SIZE = 10;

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

export function ActivitySection({ store: { domain } }: { store: StoreDetails }): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ["activity", domain],
    queryFn: ({ pageParam: before, signal }) =>
      api.call("store_activity_list", { domain, before, limit: PAGE_SIZE }, { signal }),
    initialPageParam: null as number | null,
    getNextPageParam: (page) => page.next_before,
  });
  return (
    <Section title="Activity">
      <QueryView query={query}>
        {({ pages }) => {
          const entries = pages.flatMap((page) => page.activity);
          if (entries.length === 0) return <p className="muted">Nothing has happened yet.</p>;
          return <Table label="Activity" columns={COLUMNS} rows={entries} rowKey={(entry) => entry.id} />;
        }}
      </QueryView>
      {query.hasNextPage && (
        <div className="actions">
          <Button pending={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
            Show older
          </Button>
        </div>
      )}
    </Section>
  );
}
