import { Upload } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Button } from "../../ui/button.tsx";
import { ExportAction } from "./export-action.tsx";
import { ImportDialog } from "./import-dialog.tsx";
import "./transfer.css";

export function TransferActions({ store, definition }: { store: StoreSummary; definition: Definition }): ReactNode {
  const subject = { domain: store.shopify_domain, definition };
  const storeName = store.name === store.domain ? store.name : `${store.name} (${store.domain})`;
  // A preview of one store or type must never be confirmed for another, as after the browser's Back.
  const key = `${subject.domain}/${definition.type}`;
  const [importingInto, setImportingInto] = useState<string>();
  return (
    <Fragment key={key}>
      <ExportAction subject={subject} storeName={storeName} />
      {store.role !== "reader" && (
        <Button icon={Upload} onClick={() => setImportingInto(key)}>
          Import
        </Button>
      )}
      {importingInto === key && (
        <ImportDialog subject={subject} storeName={storeName} onClose={() => setImportingInto(undefined)} />
      )}
    </Fragment>
  );
}
