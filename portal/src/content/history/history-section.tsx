import { History } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import type {
  Definition,
  Metaobject,
  MetaobjectHandle,
} from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Button, ButtonLink } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { useIsShown } from "../../ui/is-shown.ts";
import { QueryView } from "../../ui/query-view.tsx";
import { Section } from "../../ui/section.tsx";
import { ShowOlder } from "../../ui/show-older.tsx";
import { toast } from "../../ui/toast.tsx";
import { contentPath } from "../content-path.ts";
import { fieldNames, findDefinition } from "../definitions.ts";
import { restoredWords } from "../outcome-words.ts";
import { RestoreDialog, type Restored } from "./restore-dialog.tsx";
import { VersionRow } from "./version-row.tsx";
import { useVersions } from "./versions-query.ts";

interface HistorySectionProps {
  store: StoreSummary;
  definitions: Definition[];
  /** Undefined for the whole store's. */
  handle: MetaobjectHandle | undefined;
  onlyDeleted: boolean;
}

export default function HistorySection({ store, definitions, handle, onlyDeleted }: HistorySectionProps): ReactNode {
  const domain = store.shopify_domain;
  const [, navigate] = useLocation();
  const [restoring, setRestoring] = useState<ListedVersion>();
  const [partly, setPartly] = useState<Restored>();
  const isShown = useIsShown();
  const query = useVersions(domain, handle, onlyDeleted);

  function open({ metaobject }: Restored): void {
    navigate(contentPath(domain, { type: metaobject.type, handle: metaobject.handle }));
  }

  function finish(restored: Restored, before: Metaobject | null): void {
    setRestoring(undefined);
    if (restored.skipped_fields.length > 0 && !restored.superseded) {
      setPartly(restored);
    } else {
      toast(restoredWords(restored, before));
      if (isShown.current) open(restored);
    }
  }

  const otherList = !handle && (
    <ButtonLink href={contentPath(domain, { view: onlyDeleted ? "history" : "deleted" })}>
      {onlyDeleted ? "All changes" : "Deleted entries"}
    </ButtonLink>
  );
  return (
    <Section
      title={onlyDeleted ? "Deleted entries" : "History"}
      description={
        onlyDeleted
          ? "Entries that were deleted through Kustomizer, for up to 90 days."
          : "Changes made through Kustomizer, newest first, up to 100 for each entry."
      }
      actions={otherList}
    >
      <QueryView query={query}>
        {({ pages }) => {
          const versions = pages.flatMap((page) => page.versions);
          if (versions.length === 0) {
            return <EmptyState icon={History} title={onlyDeleted ? "No deleted entries" : "No changes yet"} />;
          }
          return (
            <ul className="versions" aria-label="Versions">
              {versions.map((version) => (
                <VersionRow
                  key={version.id}
                  domain={domain}
                  version={version}
                  definition={findDefinition(definitions, version.handle.type)}
                  namesEntry={!handle}
                  onRestore={store.role === "reader" ? undefined : () => setRestoring(version)}
                />
              ))}
            </ul>
          );
        }}
      </QueryView>
      <ShowOlder query={query} />
      {restoring && (
        <RestoreDialog
          domain={domain}
          version={restoring}
          definition={findDefinition(definitions, restoring.handle.type)}
          onRestored={finish}
          onClose={() => setRestoring(undefined)}
        />
      )}
      {partly && (
        <Dialog
          title="Restored in part"
          description={`What no longer fits this type was left out: ${fieldNames(findDefinition(definitions, partly.metaobject.type), partly.skipped_fields)}. The old values are still in the history.`}
          onClose={() => setPartly(undefined)}
        >
          <div className="actions end">
            <Button variant="primary" onClick={() => open(partly)}>
              Open the entry
            </Button>
          </div>
        </Dialog>
      )}
    </Section>
  );
}
