import type { ReactNode } from "react";
import { useParams } from "wouter";
import { useApiQuery } from "../../backend/queries.ts";
import { counted } from "../../ui/counted.ts";
import { PageHeader } from "../../ui/page-header.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { MembersSection } from "../members-section.tsx";
import { DetailsSection } from "./details-section.tsx";
import { ORGANIZATIONS_PATH } from "./organization.ts";
import { StoresSection } from "./stores-section.tsx";

export default function OrganizationPage(): ReactNode {
  const { slug } = useParams<{ slug: string }>();
  const query = useApiQuery("organization_get", { organization: slug });
  const known = query.data?.organization;
  return (
    <>
      <PageHeader
        title={known?.name ?? "Organization"}
        description={known && `${counted(known.store_count, "store")} · ${counted(known.member_count, "member")}`}
        back={{ href: ORGANIZATIONS_PATH, label: "Organizations" }}
      />
      <QueryView query={query}>
        {({ organization }) => (
          <>
            <StoresSection organization={organization} />
            <MembersSection teamKey={{ organization: organization.slug }} />
            <DetailsSection organization={organization} />
          </>
        )}
      </QueryView>
    </>
  );
}
