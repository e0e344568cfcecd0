import {
  type UseMutationResult,
  type UseQueryResult,
  useMutation,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { type Answer, createClient, KustomizerError } from "../../../../client/index.ts";

export type Session = Answer<"shopify_session">;

const SESSION_KEY = ["shopify_session"];

const appBridge = globalThis as { shopify?: { idToken(): Promise<string> } };

/** Asked once for each visit, since a second answer would not hold the key. */
export function useSession(supabaseUrl: string): UseQueryResult<Session> {
  return useQuery({
    queryKey: SESSION_KEY,
    queryFn: () => asStaff(supabaseUrl).call("shopify_session", {}),
    retry,
    staleTime: Number.POSITIVE_INFINITY,
    networkMode: "always",
  });
}

/** Takes whether the team stays. Asking for the session again afterwards may also reconnect the store. */
export function useTakeOver(supabaseUrl: string): UseMutationResult<Answer<"store_take_over">, Error, boolean> {
  const queryClient = useQueryClient();
  return useMutation({
    mutationFn: (keep_team: boolean) => asStaff(supabaseUrl).call("store_take_over", { keep_team }),
    onSuccess: () => queryClient.resetQueries({ queryKey: SESSION_KEY }),
    retry,
    networkMode: "always",
  });
}

function asStaff(url: string): ReturnType<typeof createClient> {
  return createClient({ url, credential: { idToken } });
}

/** A token may expire on its way. App Bridge itself retries only requests to the page's own origin. */
function retry(failures: number, error: Error): boolean {
  return failures === 0 && error instanceof KustomizerError && error.status === 401;
}

async function idToken(): Promise<string> {
  if (window.parent === window) throw new Error("Open Kustomizer from Apps in your Shopify admin.");
  const token = await appBridge.shopify?.idToken().catch(() => undefined);
  if (!token) throw new Error("Shopify did not say who you are. Reload this page, or open the app again.");
  return token;
}
