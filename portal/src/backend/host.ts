/** Whether this page is inside Shopify's admin. If not, it is the portal. */
export const isEmbedded = /^\/shopify(\/|$)/.test(globalThis.location?.pathname ?? "");

/** Whom the pages act as. Each entry point sets it, so that a page imports neither Auth nor App Bridge. */
export const caller: { token(): Promise<string>; onFailure?(error: Error): void } = {
  token: () => Promise.reject(new Error("The entry point has not said who is calling.")),
};
