import { Download, Upload } from "lucide-react";
import type { ReactNode } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { StoreSummary } from "../../stores/store.ts";
import { Button } from "../../ui/button.tsx";

export function TransferActions({ store }: { store: StoreSummary; definition: Definition }): ReactNode {
  return (
    <>
      <Button icon={Download}>Export</Button>
      {store.role !== "reader" && <Button icon={Upload}>Import</Button>}
    </>
  );
}
