import type { ReactNode } from "react";
import { useApiQuery } from "../../backend/queries.ts";
import { HoldNotice } from "../../stores/hold-notice.tsx";
import { ReceivedInvitation } from "../../teams/received-invitation.tsx";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { PageHeader } from "../../ui/page-header.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Section } from "../../ui/section.tsx";
import { type Session, useSession } from "./session.tsx";
import TakeOverSection from "./take-over-section.tsx";

/** In place of the session's message, whose advice the offer below gives. */
const NOT_ON_TEAM = "You are not on this store's team. Ask its owner for an invitation, or take the store over.";

/** For staff who are not on the store's team. */
export default function NoAccessPage({ session }: { session: Session }): ReactNode {
  const { name, message, held, can_take_over, take_over } = session;
  const invitations = useApiQuery("invitation_list", {});
  const { refetch, isFetching } = useSession();
  const checkAgain = (
    <Button pending={isFetching} onClick={() => Promise.all([refetch(), invitations.refetch()])}>
      Check again
    </Button>
  );
  return (
    <>
      <PageHeader title={name} />
      {held && !can_take_over && <HoldNotice />}
      <QueryView query={invitations}>
        {({ invitations: [invitation] }) =>
          invitation ? (
            <Section title="Join the team">
              <ul className="tasks">
                <ReceivedInvitation invitation={invitation} />
              </ul>
            </Section>
          ) : (
            <Notice tone="warning" title="You have no access yet" actions={(can_take_over || !held) && checkAgain}>
              {take_over?.owner_hint ? NOT_ON_TEAM : message}
            </Notice>
          )
        }
      </QueryView>
      {can_take_over && <TakeOverSection session={session} />}
    </>
  );
}
