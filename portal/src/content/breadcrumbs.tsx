import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { type ContentPlace, contentPath } from "./content-path.ts";

interface BreadcrumbsProps {
  domain: string;
  place: ContentPlace;
  typeName: string | undefined;
}

/** Links to the places above this one. */
export function Breadcrumbs({ domain, place: { type, handle, view }, typeName }: BreadcrumbsProps): ReactNode {
  if (!type && !view) return null;
  const above: { label: string; place: ContentPlace }[] = [{ label: "All types", place: {} }];
  if (type && (handle || view)) above.push({ label: typeName ?? type, place: { type } });
  if (handle && view && view !== "new") above.push({ label: handle, place: { type, handle } });
  return (
    <nav className="breadcrumbs" aria-label="Breadcrumbs">
      {above.map(({ label, place }) => (
        <span key={contentPath(domain, place)}>
          <Link href={contentPath(domain, place)}>{label}</Link> <ChevronRight />
        </span>
      ))}
    </nav>
  );
}
