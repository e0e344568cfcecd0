import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { storePath } from "../../app/paths.ts";
import type { Answer } from "../../backend/api.ts";
import { usePagedQuery } from "../../backend/paged-query.ts";
import { ConnectionBadge } from "../../stores/connection-badge.tsx";
import { Button } from "../../ui/button.tsx";
import { Pagination } from "../../ui/pagination.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Section } from "../../ui/section.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toast.tsx";
import { AccessDialog } from "../access/access-dialog.tsx";
import { AddStoreDialog } from "./add-store-dialog.tsx";
import type { Organization } from "./organization.ts";

type Store = Answer<"organization_store_list">["stores"][number];

export function StoresSection({ organization }: { organization: Organization }): ReactNode {
  const { query, pagination } = usePagedQuery("organization_store_list", { organization: organization.slug });
  const [isAdding, setAdding] = useState(false);
  const [leaving, setLeaving] = useState<Store>();
  const columns: Column<Store>[] = [
    {
      header: "Store",
      cell: ({ name, domain, shopify_domain }) => (
        <>
          <Link href={storePath(shopify_domain)} translate="no">
            {name}
          </Link>
          {name !== domain && <small translate="no">{domain}</small>}
        </>
      ),
    },
    { header: "Status", cell: (store) => <ConnectionBadge store={store} /> },
    {
      header: "Owner",
      cell: (store) => (store.owner_email ? <span translate="no">{store.owner_email}</span> : "Nobody"),
    },
    {
      header: "Actions",
      isActions: true,
      cell: (store) =>
        (store.role === "owner" || organization.role === "owner") && (
          <Button aria-label={`Take out: ${store.name}`} onClick={() => setLeaving(store)}>
            Take out
          </Button>
        ),
    },
  ];
  return (
    <Section
      title="Stores"
      actions={
        organization.role !== "reader" && (
          <Button icon={Plus} onClick={() => setAdding(true)}>
            Add a store
          </Button>
        )
      }
    >
      <QueryView query={query}>
        {({ stores, total }) => (
          <>
            {total > 0 ? (
              <Table label="Stores" columns={columns} rows={stores} rowKey={(store) => store.shopify_domain} />
            ) : (
              <p className="muted">None yet. The owner and admins can add stores that they own.</p>
            )}
            <Pagination {...pagination} />
          </>
        )}
      </QueryView>
      {isAdding && <AddStoreDialog organization={organization} onClose={() => setAdding(false)} />}
      {leaving && <TakeOutDialog organization={organization} store={leaving} onClose={() => setLeaving(undefined)} />}
    </Section>
  );
}

function TakeOutDialog(props: { organization: Organization; store: Store; onClose(): void }): ReactNode {
  const { organization, store, onClose } = props;
  return (
    <AccessDialog
      title={`Take out ${store.name}?`}
      description="The store is not deleted, and keeps its own team."
      submitLabel="Take out"
      change={{ operation: "organization_store_remove", organization: organization.slug, domain: store.shopify_domain }}
      onDone={({ organizations }) =>
        toast(organizations.length > 0 ? "The store is taken out." : "The store had been taken out already.")
      }
      onClose={onClose}
    />
  );
}
