import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { type Answer, api } from "../../backend/api.ts";
import { queryClient, rereadStores } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";

export type Session = Answer<"shopify_session">;

/** Asking has Shopify check the store's token, and connects the store if it needs that. So it is not asked after every change. */
export function useSession(): UseQueryResult<Session> {
  return useQuery({
    queryKey: ["shopify_session"],
    async queryFn() {
      // A key is made in the settings, by someone who wants one.
      const session = await api.call("shopify_session", { skip_api_key: true });
      await rereadStores();
      return session;
    },
    staleTime: "static",
  });
}

export function ReopenButton(): ReactNode {
  const { refetch, isFetching } = useSession();
  return (
    <Button
      variant="primary"
      icon={Plug}
      pending={isFetching}
      onClick={() => refetch().then(() => queryClient.invalidateQueries())}
    >
      Reconnect
    </Button>
  );
}
