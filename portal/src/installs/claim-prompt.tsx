import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { useUser } from "../accounts/session.ts";
import { storePath } from "../app/paths.ts";
import { api, KustomizerError, mayHaveHappened } from "../backend/api.ts";
import { queryClient } from "../backend/queries.ts";
import { WHY_HELD } from "../stores/hold-notice.tsx";
import { Button } from "../ui/button.tsx";
import { Facts } from "../ui/facts.tsx";
import { Form } from "../ui/form.tsx";
import { Section } from "../ui/section.tsx";
import { toast } from "../ui/toast.tsx";
import { type Claim, dropClaim, redeemClaim } from "./claim.ts";
import { TakeOverWarnings } from "./take-over-warnings.tsx";
import { TeamChoice } from "./team-choice.tsx";

const WORDING = {
  link: {
    title: "Link this shop to your account?",
    effect: "Linking makes you the store's owner.",
    submitLabel: "Link this shop",
    done: "is linked to your account",
  },
  confirm: {
    title: "Is this shop still yours?",
    effect: "Confirming ends the hold, and changes nothing else.",
    submitLabel: "Yes, it is my shop",
    done: "is no longer on hold",
  },
  takeOver: {
    title: "Take over this store?",
    effect: "Its store has a team already. Taking it over makes you the owner.",
    submitLabel: "Take over the store",
    done: "is now yours",
  },
};

/** Names both the shop and the account, since either may not be the one that the person expects. */
export function ClaimPrompt({ claim }: { claim: Claim }): ReactNode {
  const [path, navigate] = useLocation();
  const [keepTeam, setKeepTeam] = useState<boolean>();
  const offer = claim.take_over;
  const wording = WORDING[claim.needs_keep_team ? "takeOver" : offer?.already_owner ? "confirm" : "link"];
  const redeem = useMutation({
    async mutationFn() {
      await redeemClaim(claim, keepTeam).catch(async (error: Error) => {
        if (!mayHaveHappened(error) || !(await isSettledAsMine(claim))) throw error;
      });
    },
    onSuccess() {
      toast(`${claim.domain} ${wording.done}.`);
      navigate(storePath(claim.shopify_domain), { replace: true });
      return queryClient.invalidateQueries();
    },
    onError: (error) => isOutdated(error) && queryClient.invalidateQueries(),
  });
  const drop = useMutation({
    mutationFn: dropClaim,
    onSuccess() {
      navigate(path, { replace: true });
      return queryClient.invalidateQueries();
    },
  });
  const error = isChoiceMissing(redeem.error) ? new Error("Choose what happens to the team first.") : redeem.error;

  return (
    <Section
      title={wording.title}
      description={`Kustomizer was just installed on this shop, from this browser. ${wording.effect}`}
    >
      {claim.held && <p>{WHY_HELD}</p>}
      <Facts
        facts={{
          Shop: <strong>{claim.shopify_domain}</strong>,
          Domain: claim.domain !== claim.shopify_domain && claim.domain,
          Account: useUser()?.email,
        }}
      />
      {offer && <TakeOverWarnings offer={offer} />}
      <Form onSubmit={redeem.mutate} error={error ?? drop.error}>
        {claim.needs_keep_team && offer && <TeamChoice offer={offer} keepTeam={keepTeam} onChange={setKeepTeam} />}
        <div className="actions">
          <Button type="submit" variant="primary" pending={redeem.isPending}>
            {wording.submitLabel}
          </Button>
          <Button pending={drop.isPending} onClick={() => drop.mutate()}>
            This is not my shop
          </Button>
        </div>
      </Form>
    </Section>
  );
}

/** Only the answer may have been lost, and a claim is good once. */
function isSettledAsMine({ shopify_domain: domain }: Claim): Promise<boolean> {
  return api.call("store_get", { domain }).then(
    ({ store }) => store.role === "owner" && !store.held,
    () => false,
  );
}

function isOutdated(error: Error): boolean {
  return error instanceof KustomizerError && error.status === 409;
}

/** The store gained a team after the claim was read. */
function isChoiceMissing(error: Error | null): boolean {
  return error instanceof KustomizerError && error.reason === "OWNERSHIP_UNCONFIRMED";
}
