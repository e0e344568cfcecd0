import type { ReactNode } from "react";
import { Link, useParams } from "wouter";
import { AccountLayout } from "../accounts/account-layout.tsx";
import { HOME } from "../accounts/destination.ts";
import { RequireUser } from "../accounts/require-user.tsx";
import { signOut, useUser } from "../accounts/session.ts";
import { type Answer, KustomizerError } from "../backend/api.ts";
import { useApiQuery } from "../backend/queries.ts";
import { Button } from "../ui/button.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Facts } from "../ui/facts.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { useAnswerInvitation } from "./answer-invitation.ts";
import { ReplyButtons } from "./reply-buttons.tsx";
import { ROLE_POWERS } from "./role-field.tsx";
import { personText, ROLE_LABELS } from "./team.ts";

/** The refusals that trying again would not change. */
const DEAD_ENDS = ["INVITATION_NOT_FOUND", "INVITATION_EXPIRED", "INVITATION_FOR_ANOTHER_EMAIL", "USER_ALREADY_MEMBER"];

export default function InvitationPage(): ReactNode {
  return (
    <RequireUser>
      <Invitation />
    </RequireUser>
  );
}

function Invitation(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const query = useApiQuery("invitation_get", { token });
  const refusal = query.error instanceof KustomizerError && DEAD_ENDS.includes(query.error.reason) && query.error;
  const team = !refusal && query.data?.team;
  return (
    <AccountLayout
      title={team ? "Join the team" : "Invitation"}
      description={`You are signed in as ${useUser()?.email}.`}
      footer={<Link href={HOME}>Go to your dashboard</Link>}
    >
      {refusal ? (
        <>
          <Notice tone="warning">{refusal.message}</Notice>
          {refusal.reason === "INVITATION_FOR_ANOTHER_EMAIL" && (
            <Button variant="primary" onClick={() => signOut("here")}>
              Use another account
            </Button>
          )}
        </>
      ) : (
        <QueryView query={query}>{(invitation) => <OpenInvitation token={token} invitation={invitation} />}</QueryView>
      )}
    </AccountLayout>
  );
}

function OpenInvitation({ token, invitation }: { token: string; invitation: Answer<"invitation_get"> }): ReactNode {
  const { team, role } = invitation;
  const answer = useAnswerInvitation(invitation, token);
  return (
    <div className="stack">
      <ErrorNotice error={answer.error} />
      <Facts
        facts={{
          [team.kind === "store" ? "Store" : "Organization"]: team.name,
          Domain: team.domain !== team.name && team.domain,
          "Invited by": personText(invitation.invited_by_name, invitation.invited_by),
          Role: ROLE_LABELS[role],
          "Open until": <Timestamp value={invitation.expires_at} dateOnly />,
        }}
      />
      {role !== "owner" && <p className="muted">{ROLE_POWERS[team.kind][role]}</p>}
      <ReplyButtons answer={answer} variant="primary" />
    </div>
  );
}
