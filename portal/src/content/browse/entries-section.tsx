import { FileText, Plus, SearchX } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Button, ButtonLink } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { SelectField, TextField } from "../../ui/fields.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Section } from "../../ui/section.tsx";
import { contentPath } from "../content-path.ts";
import { useCutOff } from "../cut-off.ts";
import { TransferActions } from "../transfer/transfer-actions.tsx";
import { useEntries } from "./entries-query.ts";
import { EntriesTable } from "./entries-table.tsx";

const TYPING_PAUSE_MS = 250;
const STATUSES = [
  { value: "", label: "All" },
  { value: "ACTIVE", label: "Published" },
  { value: "DRAFT", label: "Draft" },
];

interface EntriesSectionProps {
  store: StoreSummary;
  type: string;
  /** Undefined if the shop does not let us list this type. */
  definition: Definition | undefined;
}

export default function EntriesSection({ store, type, definition }: EntriesSectionProps): ReactNode {
  const domain = store.shopify_domain;
  const [typed, setTyped] = useState("");
  const [search, setSearch] = useState("");
  const [status, setStatus] = useState("");
  const query = useEntries(domain, type, search);
  useCutOff(query.error);

  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  const actions = definition && (
    <>
      <TransferActions store={store} definition={definition} />
      {store.role !== "reader" && (
        <ButtonLink variant="primary" icon={Plus} href={contentPath(domain, { type, view: "new" })}>
          New entry
        </ButtonLink>
      )}
    </>
  );
  return (
    <Section title={definition?.name ?? type} actions={actions}>
      <div className="entry-filters">
        <TextField
          label="Search"
          type="search"
          placeholder="Name or handle"
          maxLength={255}
          value={typed}
          onChange={setTyped}
        />
        {definition?.publishable && (
          <SelectField label="Status" options={STATUSES} value={status} onChange={setStatus} />
        )}
      </div>
      <QueryView query={query}>
        {(entries) => {
          const rows = entries.filter((entry) => !status || entry.status === status);
          if (rows.length > 0) return <EntriesTable domain={domain} type={type} rows={rows} />;
          if (query.hasNextPage) return null;
          if (search || status) return <EmptyState icon={SearchX} title="No entry matches" />;
          return <EmptyState icon={FileText} title="No entries yet" />;
        }}
      </QueryView>
      {query.hasNextPage && (
        <div className="actions">
          <Button pending={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
            Show more
          </Button>
          {/* Shopify's list cannot be asked for one status. */}
          {status && <p className="muted">Only the first {query.data?.length} entries have been checked.</p>}
        </div>
      )}
    </Section>
  );
}
