import { environment } from "../backend/environment.ts";

export function storefrontUrl(shop: string): string {
  return environment.shopifyOriginOverride ? `${environment.shopifyOriginOverride}/${shop}` : `https://${shop}`;
}

export function adminUrl(shop: string): string {
  return `${storefrontUrl(shop)}/admin`;
}

/** Kustomizer inside the shop's admin, at a page such as `/integrations`. With no client id, the shop's list of apps. */
export function appInAdminUrl(shop: string, page = ""): string {
  const { shopifyClientId: id } = environment;
  return `${adminUrl(shop)}/apps${id ? `/${encodeURIComponent(id)}${page && `/shopify${page}`}` : ""}`;
}

/** Managed installation's consent page. It asks for what the app's registration lists, and leads back to the app. */
export function consentUrl(shop: string): string {
  return `${adminUrl(shop)}/oauth/install?${new URLSearchParams({ client_id: environment.shopifyClientId ?? "" })}`;
}
