import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import { type Answer, createClient, KustomizerError } from "../../../../client/index.ts";

export type Session = Answer<"shopify_session">;

const appBridge = globalThis as { shopify?: { idToken(): Promise<string> } };

/** Asked once for each visit, since a second answer would not hold the key. */
export function useSession(supabaseUrl: string): UseQueryResult<Session> {
  return useQuery({
    queryKey: ["shopify_session"],
    queryFn: () => createClient({ url: supabaseUrl, credential: { idToken } }).call("shopify_session", {}),
    // A token may expire on its way. App Bridge itself retries only requests to the page's own origin.
    retry: (failures, error) => failures === 0 && error instanceof KustomizerError && error.status === 401,
    staleTime: Number.POSITIVE_INFINITY,
    networkMode: "always",
  });
}

async function idToken(): Promise<string> {
  if (window.parent === window) throw new Error("Open Kustomizer from Apps in your Shopify admin.");
  const token = await appBridge.shopify?.idToken().catch(() => undefined);
  if (!token) throw new Error("Shopify did not say who you are. Reload this page, or open the app again.");
  return token;
}
