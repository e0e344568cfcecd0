import type { ReactNode } from "react";
import { Button } from "../ui/button.tsx";
import type { Reply, useAnswerInvitation } from "./answer-invitation.ts";

interface ReplyButtonsProps {
  answer: ReturnType<typeof useAnswerInvitation>;
  variant?: "primary";
}

export function ReplyButtons({ answer, variant }: ReplyButtonsProps): ReactNode {
  const { isPending, variables, mutate } = answer;
  const sending = (reply: Reply): { disabled: boolean; pending: boolean; onClick(): void } => ({
    disabled: isPending,
    pending: isPending && variables === reply,
    onClick: () => mutate(reply),
  });
  return (
    <div className="actions">
      <Button variant={variant} {...sending("accept")}>
        Accept invitation
      </Button>
      <Button {...sending("decline")}>Decline</Button>
    </div>
  );
}
