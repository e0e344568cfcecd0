import type { ReactNode } from "react";
import { useParams } from "wouter";
import { useApiQuery } from "../backend/queries.ts";
import { PageHeader } from "../ui/page-header.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { STORE_SECTIONS } from "./store-sections.ts";

export default function StorePage(): ReactNode {
  const { domain } = useParams<{ domain: string }>();
  const query = useApiQuery("store_get", { domain });
  return (
    <>
      <PageHeader title={query.data?.store.name ?? domain} back={{ href: "/app/stores", label: "Stores" }} />
      <QueryView query={query}>
        {({ store }) => Object.entries(STORE_SECTIONS).map(([name, Card]) => <Card key={name} store={store} />)}
      </QueryView>
    </>
  );
}
