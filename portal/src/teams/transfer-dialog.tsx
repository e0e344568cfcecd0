import type { ReactNode } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/notice.tsx";
import { toast } from "../ui/toast.tsx";
import { type MemberDialogProps, personText, teamName } from "./team.ts";

export function TransferDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const { team, organization } = roster;
  const transfer = useApiMutation("team_ownership_transfer", {
    onSuccess() {
      toast("Ownership is transferred.");
      onClose();
    },
  });
  return (
    <ConfirmDialog
      title={`Transfer this ${team.kind}?`}
      description={`${personText(member.name, member.email)} becomes the owner of ${teamName(teamKey, roster)}, and you become an admin. Only they can give it back.`}
      submitLabel="Transfer ownership"
      action={transfer}
      onSubmit={() => transfer.mutate({ ...teamKey, email: member.email })}
      onClose={onClose}
    >
      <p>
        {team.kind === "store"
          ? "The store will use their licence in place of yours."
          : "The stores in it keep their own owners."}
      </p>
      {organization && !member.organization_role && (
        <Notice tone="warning">
          They are not in {organization.name}, so the store will leave it. Access through the organization will end.
        </Notice>
      )}
    </ConfirmDialog>
  );
}
