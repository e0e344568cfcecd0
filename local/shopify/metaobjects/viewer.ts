import type { Shop } from "../state/model.ts";
import type { World } from "../world.ts";
import { type MetaobjectDefinition, owningApp, resolveType } from "./definitions.ts";

/** Someone who reads or writes a shop's metaobjects. */
export interface Viewer {
  world: World;
  shop: Shop;
  role: "app" | "custom-app" | "merchant" | "storefront";
}

/** Whose namespace `$app:` means. The merchant has none at Shopify, but a test may name the app's types that way. */
function appIdOf({ world, role }: Viewer): number | undefined {
  return { app: world.app.id, merchant: world.app.id, "custom-app": world.app.id + 1, storefront: undefined }[role];
}

export function reaches(viewer: Viewer, { type, storefront }: MetaobjectDefinition): boolean {
  if (viewer.role === "storefront") return storefront === "public_read";
  const owner = owningApp(type);
  return viewer.role === "merchant" || owner === undefined || owner === appIdOf(viewer);
}

export function findDefinition(viewer: Viewer, type: string): MetaobjectDefinition | undefined {
  const resolved = resolveType(type, appIdOf(viewer));
  return viewer.shop.definitions.find((definition) => definition.type === resolved && reaches(viewer, definition));
}
