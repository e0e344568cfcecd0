import type { ReactNode } from "react";
import { Link } from "wouter";
import { storePath } from "../app/paths.ts";
import { InstallLink } from "../installs/install-link.tsx";
import { ROLE_LABELS } from "../teams/team.ts";
import { type Column, Table } from "../ui/table.tsx";
import { ConnectionBadge } from "./connection-badge.tsx";
import type { StoreSummary } from "./store.ts";
import { shouldReconnect } from "./store-state.ts";

const COLUMNS: Column<StoreSummary>[] = [
  {
    header: "Store",
    cell: (store) => (
      <>
        <Link href={storePath(store.shopify_domain)} translate="no">
          {store.name}
        </Link>
        <small translate="no">
          {[...new Set([store.domain, store.shopify_domain])].filter((name) => name !== store.name).join(" · ")}
        </small>
      </>
    ),
  },
  { header: "Status", cell: (store) => <ConnectionBadge store={store} /> },
  { header: "Your role", cell: (store) => ROLE_LABELS[store.role] },
  {
    header: "Actions",
    isActions: true,
    cell: (store) => shouldReconnect(store) && <InstallLink shop={store.shopify_domain} variant="secondary" />,
  },
];

export function StoreTable({ stores }: { stores: StoreSummary[] }): ReactNode {
  return <Table label="Stores" columns={COLUMNS} rows={stores} rowKey={(store) => store.shopify_domain} />;
}
