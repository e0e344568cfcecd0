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
import { type Answer, api, type Body, type FunctionName, KustomizerError } from "./api.ts";
import { auth } from "./auth.ts";

const FRESH_FOR_MS = 5000;

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError: recheckSession }),
  mutationCache: new MutationCache({ onError: recheckSession }),
  // The client does the retrying. Offline, a request fails and says why, where by default it would wait in silence.
  defaultOptions: {
    queries: { retry: false, staleTime: FRESH_FOR_MS, networkMode: "always", refetchOnReconnect: true },
    mutations: { networkMode: "always" },
  },
});

/** If Auth refuses to renew the session too, it signs the user out, which leads to the sign-in page. */
function recheckSession(error: Error): void {
  if (error instanceof KustomizerError && error.reason === "AUTHENTICATION_REQUIRED") void auth.refreshSession();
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
    mutationFn: (body: Body<Name>) => api.call(name, body),
    async onSuccess(answer, body) {
      onSuccess?.(answer, body);
      await queryClient.invalidateQueries();
    },
  });
}
