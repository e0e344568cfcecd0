import { type ComponentType, lazy, type ReactNode } from "react";
import { Route } from "wouter";

/** A page is its file's default export, and reads its path's parameters with wouter's `useParams`. */
export type Pages = Record<string, ComponentType>;

/** What both the portal and Shopify's admin show, beside a dashboard. */
export const STORE_PAGES: Pages = {
  "/content": lazy(() => import("../content/content-page.tsx")),
  "/team": lazy(() => import("../teams/team-page.tsx")),
  "/integrations": lazy(() => import("../partners/integrations-page.tsx")),
  "/stores/:domain/:section?": lazy(() => import("../stores/store-page.tsx")),
};

export function routesTo(pages: Pages, root = ""): ReactNode[] {
  return Object.entries(pages).map(([path, Page]) => (
    <Route key={path} path={root + path}>
      <Page />
    </Route>
  ));
}
