import { health } from "./health.ts";
import { callback } from "./installs/callback.ts";
import { claim } from "./installs/claim.ts";
import { embeddedPage } from "./installs/embedded-page.ts";
import { install } from "./installs/install.ts";
import { forwardPartnerRequest } from "./partners/forward.ts";

export interface Route {
  pattern: RegExp;
  handler(request: Request): Promise<Response>;
}

/** What runs on the portal's origin, beside the static app. */
export const routes: readonly Route[] = [
  { pattern: /^\/api\/health\/?$/, handler: health },
  { pattern: /^\/api\/shopify\/install\/?$/, handler: install },
  { pattern: /^\/api\/shopify\/callback\/?$/, handler: callback },
  { pattern: /^\/api\/shopify\/claim\/?$/, handler: claim },
  { pattern: /^\/api\/partner\/.+$/, handler: forwardPartnerRequest },
  { pattern: /^\/shopify\/?$/, handler: embeddedPage },
  { pattern: /^\/shopify\/.+$/, handler: embeddedPage },
];
