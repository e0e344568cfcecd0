import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { ListedVersion } from "../../../supabase/functions/_shared/api/content/history.ts";
import type { Answer } from "../backend/api.ts";
import { useApiQuery } from "../backend/queries.ts";
import { contentPath } from "../content/content-path.ts";
import { VERSION_ACTIONS } from "../content/history/version-text.ts";
import { actorText } from "../stores/activity-text.ts";
import { ButtonLink } from "../ui/button.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";

const MAX_SHOWN = 5;

export function useRecentChanges(shop: string): UseQueryResult<Answer<"kustomizer_history_list">> {
  return useApiQuery("kustomizer_history_list", { domain: shop, limit: MAX_SHOWN });
}

export function RecentChangesSection({ shop }: { shop: string }): ReactNode {
  const query = useRecentChanges(shop);
  const columns: Column<ListedVersion>[] = [
    {
      header: "What",
      cell: ({ action, handle, displayName }) => (
        <>
          <Link href={contentPath(shop, { ...handle, view: "history" })} translate="no">
            {displayName.trim() || handle.handle}
          </Link>
          <small>{VERSION_ACTIONS[action]}</small>
        </>
      ),
    },
    { header: "By", cell: actorText },
    { header: "When", cell: (version) => <Timestamp value={version.created_at} /> },
  ];
  return (
    <Section
      title="Recent changes"
      actions={<ButtonLink href={contentPath(shop, { view: "history" })}>History</ButtonLink>}
    >
      <QueryView query={query}>
        {({ versions }) =>
          versions.length > 0 ? (
            <Table label="Recent changes" columns={columns} rows={versions} rowKey={({ id }) => id} />
          ) : (
            <p className="muted">Nothing has been changed through Kustomizer yet.</p>
          )
        }
      </QueryView>
    </Section>
  );
}
