import type { ReactNode } from "react";
import { Link } from "wouter";
import { type Column, Table } from "../../ui/table.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { contentPath } from "../content-path.ts";
import { StatusBadge } from "../status-badge.tsx";
import type { ListedEntry } from "./overlay-changes.ts";

export function EntriesTable({ domain, type, rows }: { domain: string; type: string; rows: ListedEntry[] }): ReactNode {
  const columns: Column<ListedEntry>[] = [
    {
      header: "Name",
      cell: ({ handle, displayName }) => (
        <>
          <Link href={contentPath(domain, { type, handle })} translate="no">
            {displayName.trim() || handle}
          </Link>
          <small translate="no">{handle}</small>
        </>
      ),
    },
    { header: "Status", cell: (entry) => <StatusBadge status={entry.status} /> },
    { header: "Last saved", cell: (entry) => <Timestamp value={entry.updatedAt} /> },
  ];
  return <Table label="Entries" columns={columns} rows={rows} rowKey={(row) => row.handle} />;
}
