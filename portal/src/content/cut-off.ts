import { useEffect } from "react";
import { KustomizerError } from "../backend/api.ts";
import { rereadStores } from "../backend/queries.ts";

/** Whether a call failed for want of access to Shopify. That may be news, so the list of stores is read again. */
export function useCutOff(error: Error | null): boolean {
  const reason = error instanceof KustomizerError && error.reason;
  const isCutOff = reason === "SHOPIFY_CREDENTIALS_RECONNECT_REQUIRED" || reason === "SHOPIFY_CREDENTIALS_NOT_FOUND";
  useEffect(() => {
    if (isCutOff) void rereadStores();
  }, [isCutOff]);
  return isCutOff;
}
