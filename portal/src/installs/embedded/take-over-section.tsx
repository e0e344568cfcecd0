import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { howToStayOnePerson } from "../../../../supabase/functions/_shared/api/installs/stay-one-person.ts";
import type { TakeOverOffer } from "../../../../supabase/functions/_shared/api/installs/take-over.ts";
import { api, mayHaveHappened } from "../../backend/api.ts";
import { showsPageOutdated } from "../../backend/presses.ts";
import { queryClient } from "../../backend/queries.ts";
import { WHY_HELD } from "../../stores/hold-notice.tsx";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { OutsideLink } from "../../ui/outside-link.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";
import { TakeOverWarnings } from "../take-over-warnings.tsx";
import { TeamChoice } from "../team-choice.tsx";
import { type Session, useSession } from "./session.tsx";

/** For the shop's account owner. If the store is theirs already, they only confirm that. */
export default function TakeOverSection({ session }: { session: Session }): ReactNode {
  return session.take_over && <Offer session={session} offer={session.take_over} />;
}

function Offer({ session, offer }: { session: Session; offer: TakeOverOffer }): ReactNode {
  const [keepTeam, setKeepTeam] = useState<boolean>();
  const { refetch } = useSession();
  const wording = wordingOf(session, offer);
  const takeOver = useMutation({
    async mutationFn(keep_team: boolean) {
      try {
        await api.call("store_take_over", { keep_team, shown: { digest: offer.digest } });
        await refetch();
      } catch (error) {
        if (showsPageOutdated(error)) await refetch();
        // Only the answer may have been lost.
        if (!mayHaveHappened(error) || !isSettledFor(session.email, (await refetch()).data)) throw error;
      }
      return wording.done;
    },
    onSuccess(done) {
      toast(done);
      return queryClient.invalidateQueries();
    },
  });

  function submit(): void {
    const answer = offer.already_owner || keepTeam;
    if (answer !== undefined) takeOver.mutate(answer);
  }

  return (
    <Section title={wording.title}>
      {session.held && <p>{WHY_HELD}</p>}
      {!offer.already_owner && offer.owner_hint && <OwnerHint hint={offer.owner_hint} session={session} />}
      <p>{wording.effect}</p>
      <TakeOverWarnings offer={offer} />
      <Form onSubmit={submit} error={takeOver.error}>
        {!offer.already_owner && <TeamChoice offer={offer} keepTeam={keepTeam} onChange={setKeepTeam} />}
        <div className="actions">
          <Button type="submit" variant="primary" pending={takeOver.isPending}>
            {wording.submitLabel}
          </Button>
        </div>
      </Form>
    </Section>
  );
}

function isSettledFor(email: string | null, session: Session | undefined): boolean {
  return session?.email === email && session.role === "owner" && !session.held && !session.take_over;
}

function wordingOf(
  { name, email, held }: Session,
  offer: TakeOverOffer,
): Record<"title" | "effect" | "submitLabel" | "done", string> {
  if (!offer.already_owner) {
    return {
      title: "Take over this store",
      effect: `You are this shop's account owner at Shopify, so you can become its store's owner in Kustomizer, as ${email}.`,
      submitLabel: "Take over the store",
      done: `${name} now belongs to ${email}.`,
    };
  }
  if (held) {
    return {
      title: "Is this shop still yours?",
      effect: "Confirming ends the hold. Your team and everything else stay as they are.",
      submitLabel: "Yes, it is my shop",
      done: `${name} is no longer on hold.`,
    };
  }
  return {
    title: "Work here as the owner?",
    effect: `This store belongs to ${email}, but this Shopify login still acts as the member who had that address before. Nothing else changes.`,
    submitLabel: "Continue as the owner",
    done: `You now work here as ${email}.`,
  };
}

/** The owner may be this very person, who has changed their address in the portal. */
function OwnerHint({ hint, session }: { hint: string; session: Session }): ReactNode {
  return (
    <Notice
      title={`This store belongs to ${hint}`}
      actions={<OutsideLink href="/app/account">Your account in the portal</OutsideLink>}
    >
      {howToStayOnePerson(session.email)}
    </Notice>
  );
}
