import { type ReactNode, useState } from "react";
import { Badge } from "../../ui/badge.tsx";
import { Pagination } from "../../ui/pagination.tsx";

const PAGE_SIZE = 10;

interface EntryGroupProps {
  title: string;
  entries: { handle: string; notes?: string[] }[];
  tone?: "warning" | "danger";
}

/** A count that opens to its entries, a page at a time. Refusals start open. */
export function EntryGroup({ title, entries, tone }: EntryGroupProps): ReactNode {
  const [page, setPage] = useState(1);
  if (entries.length === 0) return null;
  return (
    <details className="transfer-group" open={tone === "danger"} aria-label={title}>
      <summary>
        {title} <Badge tone={tone}>{entries.length.toLocaleString()}</Badge>
      </summary>
      <ul>
        {entries.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map(({ handle, notes }) => (
          <li key={handle}>
            <span translate="no">{handle}</span>
            {notes?.map((note) => (
              <small key={note}>{note}</small>
            ))}
          </li>
        ))}
      </ul>
      <Pagination page={page} pageSize={PAGE_SIZE} total={entries.length} onChange={setPage} />
    </details>
  );
}
