import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { useLocation } from "wouter";
import { storePath } from "../app/paths.ts";
import { type Answer, api, type Body } from "../backend/api.ts";
import { isEmbedded } from "../backend/host.ts";
import { queryClient } from "../backend/queries.ts";
import { toast } from "../ui/toast.tsx";
import { organizationPath } from "./organizations/organization.ts";

/** Accepts, and goes to what was joined. In the admin, that is where the person is already. */
export function useAcceptInvitation(): UseMutationResult<
  Answer<"invitation_accept">,
  Error,
  Body<"invitation_accept">
> {
  const [, navigate] = useLocation();
  return useMutation({
    mutationFn: (body) => api.call("invitation_accept", body),
    onSuccess({ team, shopify_domain }, { token }) {
      toast(`You have joined ${team.name}.`);
      if (!isEmbedded) {
        navigate(shopify_domain ? storePath(shopify_domain) : organizationPath(team.slug ?? ""), {
          replace: Boolean(token),
        });
      }
      return queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== "invitation_get" });
    },
  });
}
