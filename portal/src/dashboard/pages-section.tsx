import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { EntriesTable } from "../content/browse/entries-table.tsx";
import { LAST_SAVED } from "../content/browse/list-view.ts";
import type { ListedEntry } from "../content/browse/overlay-changes.ts";
import { contentPath } from "../content/content-path.ts";
import { PAGE_TYPE } from "../content/definitions.ts";
import type { StoreSummary } from "../stores/store.ts";
import { ButtonLink } from "../ui/button.tsx";
import { Section } from "../ui/section.tsx";

const MAX_SHOWN = 5;

export function PagesSection({
  store: { shopify_domain: shop, role },
  pages,
}: {
  store: StoreSummary;
  pages: ListedEntry[];
}): ReactNode {
  const actions = (
    <>
      <ButtonLink href={contentPath(shop)}>All content</ButtonLink>
      {role !== "reader" && (
        <ButtonLink icon={Plus} href={contentPath(shop, { type: PAGE_TYPE, view: "new" })}>
          New page
        </ButtonLink>
      )}
    </>
  );
  return (
    <Section title="Your pages" actions={actions}>
      {pages.length > 0 ? (
        <EntriesTable domain={shop} type={PAGE_TYPE} rows={pages.slice(0, MAX_SHOWN)} />
      ) : (
        <p className="muted">This store has no pages yet.</p>
      )}
      {pages.length > MAX_SHOWN && (
        <Link href={contentPath(shop, { type: PAGE_TYPE, sort: LAST_SAVED.value })}>See all pages</Link>
      )}
    </Section>
  );
}
