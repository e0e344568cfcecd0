import { Blocks, Building2, FileText, House, type LucideIcon, Settings, Store, Users } from "lucide-react";
import { pagePath, storePath } from "./paths.ts";

export interface NavigationItem {
  href: string;
  label: string;
  icon: LucideIcon;
}

/** The pages about one store. With none, they say how to get one. */
export function storeNavigation(shop: string | undefined): NavigationItem[] {
  return [
    { href: pagePath("dashboard", shop), label: "Dashboard", icon: House },
    { href: pagePath("content", shop), label: "Content", icon: FileText },
    { href: pagePath("team", shop), label: "Team", icon: Users },
    { href: pagePath("integrations", shop), label: "Integrations", icon: Blocks },
    ...(shop ? [{ href: storePath(shop), label: "Settings", icon: Settings }] : []),
  ];
}

/** In the portal alone. */
export const ACCOUNT_NAVIGATION: NavigationItem[] = [
  { href: "/app/stores", label: "Stores", icon: Store },
  { href: "/app/organizations", label: "Organizations", icon: Building2 },
];

/** The first of the items that a path is under. */
export function currentItem(items: NavigationItem[], path: string): NavigationItem | undefined {
  return items.find(({ href }) => `${path}/`.startsWith(`${href.split("?")[0]}/`));
}
