import type { ReactNode } from "react";

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      /** App Bridge shows its links in the admin's own navigation, and presses the one that is chosen there. */
      "ui-nav-menu": { children: ReactNode };
    }
  }
}

const appBridge = globalThis as { shopify?: { idToken(): Promise<string> } };

export async function idToken(): Promise<string> {
  const token = await appBridge.shopify?.idToken().catch(() => undefined);
  if (!token) throw new Error("Shopify did not say who you are. Reload this page, or open the app again.");
  return token;
}
