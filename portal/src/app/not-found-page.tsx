import type { ReactNode } from "react";
import { ButtonLink } from "../ui/button.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { pagePath } from "./paths.ts";

export function NotFoundPage(): ReactNode {
  return (
    <div className="card stack">
      <PageHeader title="Page not found" description="The link may be incomplete, or the page may have moved." />
      <div className="actions">
        <ButtonLink href={pagePath("dashboard")}>Go to the dashboard</ButtonLink>
      </div>
    </div>
  );
}
