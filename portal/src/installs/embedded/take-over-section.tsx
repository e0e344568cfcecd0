import { type ReactNode, useState } from "react";
import { useApiMutation } from "../../backend/queries.ts";
import { WHY_HELD } from "../../stores/hold-notice.tsx";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import { Section } from "../../ui/section.tsx";
import { TeamChoice } from "../team-choice.tsx";
import type { Session } from "./session.tsx";

/** For the shop's account owner. If the store is theirs already, they only confirm that, which ends its hold. */
export default function TakeOverSection({ session }: { session: Session }): ReactNode {
  const isOwner = session.role === "owner";
  const [keepTeam, setKeepTeam] = useState<boolean>();
  const takeOver = useApiMutation("store_take_over");

  function submit(): void {
    const answer = isOwner || keepTeam;
    if (answer !== undefined) takeOver.mutate({ keep_team: answer });
  }

  return (
    <Section title={isOwner ? "Is this shop still yours?" : "Take over this store"}>
      {session.held && <p>{WHY_HELD}</p>}
      <p>
        {isOwner
          ? "Confirming ends the hold. Your team and everything else stay as they are."
          : `You are this shop's account owner at Shopify, so you can become its store's owner in Kustomizer, as ${session.email}.`}
      </p>
      <Form onSubmit={submit} error={takeOver.error}>
        {!isOwner && <TeamChoice keepTeam={keepTeam} onChange={setKeepTeam} />}
        <div className="actions">
          <Button type="submit" variant="primary" pending={takeOver.isPending}>
            {isOwner ? "Yes, it is my shop" : "Take over the store"}
          </Button>
        </div>
      </Form>
    </Section>
  );
}
