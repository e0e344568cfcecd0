import { type ReactNode, useState } from "react";
import { useApiQuery } from "../backend/queries.ts";
import type { StoreDetails } from "../stores/store.ts";
import { Button } from "../ui/button.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { RenameKeyDialog, RevokeKeyDialog } from "./change-key-dialogs.tsx";
import { CreateKeyDialog } from "./create-key-dialog.tsx";
import { ACCESS_LABELS, type StoreKey } from "./store-key.ts";

type OpenDialog = { kind: "create" } | { kind: "rename" | "revoke"; key: StoreKey };

const COLUMNS: Column<StoreKey>[] = [
  {
    header: "Name",
    cell: (key) => (
      <>
        <span translate="no">{key.name}</span>{" "}
        <small className="code" translate="no">
          wk_…{key.last_four}
        </small>
      </>
    ),
  },
  { header: "Access", cell: (key) => ACCESS_LABELS[key.access] },
  { header: "Created", cell: (key) => <Timestamp value={key.created_at} dateOnly /> },
  { header: "Last used", cell: (key) => (key.last_used_at ? <Timestamp value={key.last_used_at} /> : "Never") },
];

export function ApiKeysSection({ store }: { store: StoreDetails }): ReactNode {
  return store.role === "owner" ? (
    <OwnersKeys store={store} />
  ) : (
    <Notice>Only this store's owner can see and create its API keys.</Notice>
  );
}

function OwnersKeys({ store }: { store: StoreDetails }): ReactNode {
  const domain = store.shopify_domain;
  const query = useApiQuery("store_api_key_list", { domain });
  const [dialog, setDialog] = useState<OpenDialog>();
  const close = (): void => setDialog(undefined);
  const actions: Column<StoreKey> = {
    header: "Actions",
    isActions: true,
    cell: (key) => (
      <>
        <Button aria-label={`Rename ${key.name}`} onClick={() => setDialog({ kind: "rename", key })}>
          Rename
        </Button>
        <Button aria-label={`Revoke ${key.name}`} onClick={() => setDialog({ kind: "revoke", key })}>
          Revoke
        </Button>
      </>
    ),
  };
  return (
    <Section
      title="API keys"
      description="For programs that use this store's content and credits. Uninstalling the app ends every key."
      actions={<Button onClick={() => setDialog({ kind: "create" })}>Create key</Button>}
    >
      <QueryView query={query}>
        {({ keys }) =>
          keys.length === 0 ? (
            <p className="muted">This store has no API keys.</p>
          ) : (
            <Table label="API keys" columns={[...COLUMNS, actions]} rows={keys} rowKey={(key) => key.id} />
          )
        }
      </QueryView>
      {dialog?.kind === "create" && <CreateKeyDialog store={store} onClose={close} />}
      {dialog?.kind === "rename" && <RenameKeyDialog domain={domain} storeKey={dialog.key} onClose={close} />}
      {dialog?.kind === "revoke" && <RevokeKeyDialog domain={domain} storeKey={dialog.key} onClose={close} />}
    </Section>
  );
}

/** For `ReadAhead`. */
export function ApiKeysReads({ shop }: { shop: string }): null {
  useApiQuery("store_api_key_list", { domain: shop });
  return null;
}
