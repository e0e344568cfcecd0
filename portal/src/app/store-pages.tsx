import type { ComponentType, ReactNode } from "react";
import { Route } from "wouter";
import { lazyPart } from "./lazy-part.tsx";

/** A page is its file's default export, and reads its path's parameters with wouter's `useParams`. */
export type Pages = Record<string, ComponentType>;

/** What both the portal and Shopify's admin show, beside a dashboard. */
export const STORE_PAGES = {
  "/content": lazyPart(() => import("../content/content-page.tsx")),
  "/team": lazyPart(() => import("../teams/team-page.tsx")),
  "/integrations": lazyPart(() => import("../partners/integrations-page.tsx")),
  "/stores/:domain/:section?": lazyPart(() => import("../stores/store-page.tsx")),
};

export function routesTo(pages: Pages, root = ""): ReactNode[] {
  return Object.entries(pages).map(([path, Page]) => (
    <Route key={path} path={root + path}>
      <Page />
    </Route>
  ));
}
