import { History, Shapes } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { ButtonLink } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { Section } from "../../ui/section.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { contentPath } from "../content-path.ts";

export function TypesSection({ domain, definitions }: { domain: string; definitions: Definition[] }): ReactNode {
  const columns: Column<Definition>[] = [
    {
      header: "Type",
      cell: ({ type, name }) => <Link href={contentPath(domain, { type })}>{name}</Link>,
    },
    {
      header: "Fields",
      cell: ({ fields }) => <span className="muted">{fields.map(({ name }) => name).join(", ")}</span>,
    },
  ];
  const history = (
    <ButtonLink icon={History} href={contentPath(domain, { view: "history" })}>
      History
    </ButtonLink>
  );
  return (
    <Section title="Types of content" description="Choose one to see and edit its entries." actions={history}>
      {definitions.length > 0 ? (
        <Table label="Types of content" columns={columns} rows={definitions} rowKey={({ type }) => type} />
      ) : (
        <EmptyState icon={Shapes} title="No types yet">
          Add one in your Shopify admin, under Content, Metaobjects.
        </EmptyState>
      )}
    </Section>
  );
}
