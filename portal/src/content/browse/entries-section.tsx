import { FileText, Plus, SearchX } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useLocation, useSearchParams } from "wouter";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Button, ButtonLink } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Section } from "../../ui/section.tsx";
import { contentPath } from "../content-path.ts";
import { useCutOff } from "../cut-off.ts";
import { TransferActions } from "../transfer/transfer-actions.tsx";
import { useEntryList } from "./entries-query.ts";
import { EntriesTable } from "./entries-table.tsx";
import { rememberList } from "./last-list.ts";
import { ListControls } from "./list-controls.tsx";
import { listSize } from "./list-size.ts";
import { listViewOf } from "./list-view.ts";

interface EntriesSectionProps {
  store: StoreSummary;
  type: string;
  /** Undefined if the shop does not let us list this type. */
  definition: Definition | undefined;
}

export default function EntriesSection({ store, type, definition }: EntriesSectionProps): ReactNode {
  const domain = store.shopify_domain;
  const [address] = useSearchParams();
  const [, navigate] = useLocation();
  const view = listViewOf(address);
  const hasStatus = definition?.publishable === true;
  const status = hasStatus ? view.status : "";
  const query = useEntryList(domain, type);
  useCutOff(query.error);
  useEffect(() => rememberList(domain, type, view));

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
      <ListControls
        view={view}
        hasStatus={hasStatus}
        onChange={(changed) => navigate(contentPath(domain, { type, ...changed }), { replace: true })}
      />
      <QueryView query={query}>
        {(list) => {
          const rows = list.entries.filter((entry) => !status || entry.status === status);
          if (rows.length === 0 && list.isWhole) {
            if (list.search || status) return <EmptyState icon={SearchX} title="No entry matches" />;
            return <EmptyState icon={FileText} title="No entries yet" />;
          }
          return (
            <>
              {rows.length > 0 && <EntriesTable domain={domain} type={type} rows={rows} />}
              <div className="actions">
                {query.hasNextPage && (
                  <Button pending={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
                    Show more
                  </Button>
                )}
                <p className="muted" aria-live="polite">
                  {listSize(list, status, rows.length)}
                </p>
              </div>
            </>
          );
        }}
      </QueryView>
    </Section>
  );
}
