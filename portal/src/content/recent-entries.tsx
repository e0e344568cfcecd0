import type { ReactNode } from "react";
import { Link } from "wouter";
import { useApiQuery } from "../backend/queries.ts";
import type { Activity } from "../stores/activity-text.ts";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { contentPath } from "./content-path.ts";

const MAX_SHOWN = 10;

interface RecentEntry {
  type: string;
  handle: string;
  path: string;
  savedAt: string;
}

export function RecentEntries({ domain }: { domain: string }): ReactNode {
  return (
    <Section title="Recently saved">
      <QueryView query={useApiQuery("store_activity_list", { domain, limit: 100 })}>
        {({ activity }) => {
          const entries = savedEntries(domain, activity);
          if (entries.length === 0)
            return <p className="muted">Entries that are saved through Kustomizer appear here.</p>;
          return (
            <Table
              label="Recently saved"
              rows={entries}
              rowKey={(entry) => entry.path}
              columns={[
                { header: "Handle", cell: (entry) => <Link href={entry.path}>{entry.handle}</Link> },
                { header: "Type", cell: (entry) => entry.type },
                { header: "Saved", cell: (entry) => <Timestamp value={entry.savedAt} /> },
              ]}
            />
          );
        }}
      </QueryView>
    </Section>
  );
}

function savedEntries(domain: string, newestFirst: Activity[]): RecentEntry[] {
  const entries = new Map<string, RecentEntry>();
  for (const { action, details, created_at: savedAt } of newestFirst) {
    const { type, handle } = details;
    if (action !== "metaobject.saved" || typeof type !== "string" || typeof handle !== "string") continue;
    const path = contentPath(domain, { type, handle });
    if (!entries.has(path)) entries.set(path, { type, handle, path, savedAt });
  }
  return [...entries.values()].slice(0, MAX_SHOWN);
}
