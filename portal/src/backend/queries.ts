import {
  MutationCache,
  QueryCache,
  QueryClient,
  type UseMutationResult,
  type UseQueryOptions,
  type UseQueryResult,
  useMutation,
  useQuery,
} from "@tanstack/react-query";
import { type Answer, api, type Body, type FunctionName, KustomizerError, mayHaveHappened } from "./api.ts";
import { caller } from "./host.ts";
import { press, showsPageOutdated } from "./presses.ts";

const FRESH_FOR_MS = 5000;
const NEWS_OF_A_STORE = ["OWNERSHIP_UNCONFIRMED", "LICENSE_EXPIRED", "MEMBER_NOT_ACTIVE"];

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError: learnFrom }),
  mutationCache: new MutationCache({ onError: learnFrom }),
  // The client does the retrying. Offline, a request fails and says why, where by default it would wait in silence.
  defaultOptions: {
    queries: { retry: false, staleTime: FRESH_FOR_MS, networkMode: "always", refetchOnReconnect: true },
    mutations: { networkMode: "always" },
  },
});

/** A refusal may be the first that a tab hears of a hold, an expired licence or a lost role. */
function learnFrom(error: Error): void {
  caller.onFailure?.(error);
  if (error instanceof KustomizerError && NEWS_OF_A_STORE.includes(error.reason)) void rereadStores();
}

export function rereadStores(): Promise<void> {
  return queryClient.invalidateQueries({ queryKey: ["owner_store_connections_get"] });
}

/** Reads through a function. Its query key is `[name, body]`. */
export function useApiQuery<Name extends FunctionName>(
  name: Name,
  body: Body<Name>,
  options?: Omit<UseQueryOptions<Answer<Name>>, "queryKey" | "queryFn">,
): UseQueryResult<Answer<Name>> {
  return useQuery({ queryKey: [name, body], queryFn: ({ signal }) => api.call(name, body, { signal }), ...options });
}

/** Changes something through a function. It stays pending until whatever is on the page has been read again. */
export function useApiMutation<Name extends FunctionName>(
  name: Name,
  { onSuccess }: { onSuccess?: (answer: Answer<Name>, body: Body<Name>) => void } = {},
): UseMutationResult<Answer<Name>, Error, Body<Name>> {
  return useMutation({
    mutationFn: (body: Body<Name>) => press(name, body),
    async onSuccess(answer, body) {
      onSuccess?.(answer, body);
      await queryClient.invalidateQueries();
    },
    onError(error) {
      if (mayHaveHappened(error) || showsPageOutdated(error)) void queryClient.invalidateQueries();
    },
  });
}
