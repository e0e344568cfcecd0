import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { useUser } from "../accounts/session.ts";
import { queryClient } from "../backend/queries.ts";
import { storePath } from "../stores/store.ts";
import { Button } from "../ui/button.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Facts } from "../ui/facts.tsx";
import { Section } from "../ui/section.tsx";
import { toast } from "../ui/toast.tsx";
import { type Claim, dropClaim, redeemClaim } from "./claim.ts";

/** Names both the shop and the account, since either may not be the one that the person expects. */
export function ClaimPrompt({ claim }: { claim: Claim }): ReactNode {
  const [path, navigate] = useLocation();
  const redeem = useMutation({
    mutationFn: redeemClaim,
    onSuccess({ domain }) {
      toast(`${domain} is linked to your account.`);
      navigate(storePath(domain), { replace: true });
      queryClient.removeQueries();
    },
  });
  const drop = useMutation({
    mutationFn: dropClaim,
    onSuccess() {
      navigate(path, { replace: true });
      return queryClient.invalidateQueries();
    },
  });

  return (
    <Section
      title="Link this shop to your account?"
      description="Kustomizer was just installed on it from this browser. Linking makes you the store's owner."
    >
      <Facts
        facts={{
          Shop: <strong>{claim.shopify_domain}</strong>,
          Domain: claim.domain !== claim.shopify_domain && claim.domain,
          Account: useUser()?.email,
        }}
      />
      <ErrorNotice error={redeem.error ?? drop.error} />
      <div className="actions">
        <Button variant="primary" pending={redeem.isPending} onClick={() => redeem.mutate()}>
          Link this shop
        </Button>
        <Button pending={drop.isPending} onClick={() => drop.mutate()}>
          This is not my shop
        </Button>
      </div>
    </Section>
  );
}
