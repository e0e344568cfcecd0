import { MailOpen } from "lucide-react";
import type { ReactNode } from "react";
import type { Answer } from "../backend/api.ts";
import { fullName } from "../stores/store.ts";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Task } from "../ui/task.tsx";
import { useAnswerInvitation } from "./answer-invitation.ts";
import { ReplyButtons } from "./reply-buttons.tsx";
import { personText, ROLE_PHRASES } from "./team.ts";

export function ReceivedInvitation({ invitation }: { invitation: Answer<"invitation_get"> }): ReactNode {
  const { team, shopify_domain, role, invited_by, invited_by_name } = invitation;
  const answer = useAnswerInvitation(invitation);
  return (
    <Task
      icon={MailOpen}
      title={`You are invited to ${shopify_domain ? fullName({ name: team.name, shopify_domain }) : `the organization ${team.name}`}`}
      action={<ReplyButtons answer={answer} />}
    >
      <p className="muted">
        As {ROLE_PHRASES[role]}, by {personText(invited_by_name, invited_by)}.
      </p>
      <ErrorNotice error={answer.error} />
    </Task>
  );
}
