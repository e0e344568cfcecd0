import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { pagePath, storePath } from "../app/paths.ts";
import { type Answer, api, KustomizerError } from "../backend/api.ts";
import { isEmbedded } from "../backend/host.ts";
import { queryClient } from "../backend/queries.ts";
import { toast } from "../ui/toast.tsx";
import { organizationPath } from "./organizations/organization.ts";

export type Reply = "accept" | "decline";

/**
 * Accepts and goes to what was joined, or declines. `token` is that of the link, if it was opened by one.
 * Not `useApiMutation`, which would take a refused invitation off the page, and the reason with it.
 */
export function useAnswerInvitation(
  { id, role }: Answer<"invitation_get">,
  token?: string,
): UseMutationResult<void, Error, Reply> {
  const [, navigate] = useLocation();
  const invitation = token ? { token } : { id };

  async function accept(): Promise<void> {
    const { team, shopify_domain } = await api.call("invitation_accept", { ...invitation, shown: { role } });
    toast(`You have joined ${team.name}.`);
    // In the admin, the person is there already.
    if (isEmbedded) return;
    const path = shopify_domain ? storePath(shopify_domain) : organizationPath(team.slug ?? "");
    navigate(path, { replace: Boolean(token) });
  }

  async function decline(): Promise<void> {
    const { team } = await api.call("invitation_decline", invitation);
    toast(`You have declined the invitation to ${team.name}.`);
    if (token) navigate(pagePath("dashboard"), { replace: true });
  }

  return useMutation({
    mutationFn: (reply) => (reply === "accept" ? accept() : decline()),
    onSuccess: () => queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== "invitation_get" }),
    async onError(error) {
      if (error instanceof KustomizerError && error.reason === "CHANGED_SINCE_SHOWN")
        await queryClient.invalidateQueries();
    },
  });
}
