import { Building2, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { usePagedQuery } from "../../backend/paged-query.ts";
import { Button } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { PageHeader } from "../../ui/page-header.tsx";
import { Pagination } from "../../ui/pagination.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { ROLE_LABELS } from "../team.ts";
import { CreateDialog } from "./create-dialog.tsx";
import { type Organization, organizationPath } from "./organization.ts";

const COLUMNS: Column<Organization>[] = [
  {
    header: "Organization",
    cell: ({ name, slug }) => (
      <>
        <Link href={organizationPath(slug)} translate="no">
          {name}
        </Link>
        <small translate="no">{slug}</small>
      </>
    ),
  },
  { header: "Stores", cell: (organization) => organization.store_count.toLocaleString() },
  { header: "Members", cell: (organization) => organization.member_count.toLocaleString() },
  { header: "Your role", cell: (organization) => ROLE_LABELS[organization.role] },
];

export default function OrganizationsPage(): ReactNode {
  const { query, pagination } = usePagedQuery("organization_list", {});
  const [isCreating, setCreating] = useState(false);
  return (
    <>
      <PageHeader
        title="Organizations"
        description="One team for several stores."
        actions={
          <Button variant="primary" icon={Plus} onClick={() => setCreating(true)}>
            New organization
          </Button>
        }
      />
      <QueryView query={query}>
        {({ organizations, total }) => (
          <div className="card stack">
            {total > 0 ? (
              <Table label="Organizations" columns={COLUMNS} rows={organizations} rowKey={({ slug }) => slug} />
            ) : (
              <EmptyState icon={Building2} title="No organizations yet">
                If you run an agency or several brands, put your stores in one, and invite each colleague only once.
              </EmptyState>
            )}
            <Pagination {...pagination} />
          </div>
        )}
      </QueryView>
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
    </>
  );
}
