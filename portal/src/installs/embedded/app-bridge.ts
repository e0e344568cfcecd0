import type { ReactNode, Ref } from "react";
import { withinTime } from "../../backend/time-limit.ts";

export interface SaveBarElement extends HTMLElement {
  show(): Promise<void>;
  hide(): Promise<void>;
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      /** App Bridge shows its links in the admin's own navigation, and presses the one that is chosen there. */
      "ui-nav-menu": { translate: false; children: ReactNode };
      /** Its buttons are pressed from the admin's top bar: the one with `variant="primary"` by Save, the other by Discard. */
      "ui-save-bar": { id: string; ref: Ref<SaveBarElement>; children: ReactNode };
    }
  }
}

const appBridge = globalThis as { shopify?: { idToken(): Promise<string> } };

export async function idToken(): Promise<string> {
  const token = appBridge.shopify && (await withinTime(appBridge.shopify.idToken()).catch(() => undefined));
  if (!token) throw new Error("Shopify did not say who you are. Reload this page, or open the app again.");
  return token;
}

/** For a page of Shopify's that cannot be framed. App Bridge takes over `open`, and has the admin go there. */
export function openOverAdmin(url: string): void {
  open(url, "_top");
}
