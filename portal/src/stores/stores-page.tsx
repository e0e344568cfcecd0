import type { ReactNode } from "react";
import { Link } from "wouter";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Table } from "../ui/table.tsx";
import { ConnectionBadge } from "./connection-badge.tsx";
import { storePath, useStores } from "./store.ts";

export default function StoresPage(): ReactNode {
  return (
    <>
      <PageHeader title="Stores" description="The Shopify stores that you own or work on." />
      <QueryView query={useStores()}>
        {({ connections }) => (
          <div className="card">
            <Table
              label="Stores"
              rows={connections}
              rowKey={(store) => store.domain}
              columns={[
                { header: "Store", cell: (store) => <Link href={storePath(store.domain)}>{store.name}</Link> },
                { header: "Status", cell: (store) => <ConnectionBadge store={store} /> },
              ]}
            />
          </div>
        )}
      </QueryView>
    </>
  );
}
