import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { pathBackToList } from "./browse/last-list.ts";
import { type ContentPlace, contentPath } from "./content-path.ts";

interface BreadcrumbsProps {
  domain: string;
  place: ContentPlace;
  typeName: string | undefined;
}

/** Links to the places above this one. */
export function Breadcrumbs({ domain, place: { type, handle, view }, typeName }: BreadcrumbsProps): ReactNode {
  if (!type && !view) return null;
  const above = [{ label: "All types", path: contentPath(domain) }];
  if (type && (handle || view)) above.push({ label: typeName ?? type, path: pathBackToList(domain, type) });
  if (handle && view && view !== "new") above.push({ label: handle, path: contentPath(domain, { type, handle }) });
  return (
    <nav className="breadcrumbs" aria-label="Breadcrumbs">
      {above.map(({ label, path }) => (
        <span key={path}>
          <Link href={path}>{label}</Link> <ChevronRight />
        </span>
      ))}
    </nav>
  );
}
