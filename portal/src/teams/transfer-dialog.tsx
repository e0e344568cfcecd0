import type { ReactNode } from "react";
import { toast } from "../ui/toast.tsx";
import { AccessDialog } from "./access/access-dialog.tsx";
import { asShown, type MemberDialogProps, personText, teamName } from "./team.ts";

export function TransferDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const { kind } = roster.team;
  const aside = kind === "store" ? "It will use their licence." : "The stores in it keep their own owners.";
  return (
    <AccessDialog
      title={`Transfer this ${kind}?`}
      description={`${personText(member.name, member.email)} becomes the owner of ${teamName(teamKey, roster)}, and only they can give it back. ${aside}`}
      submitLabel="Transfer ownership"
      change={{ operation: "team_ownership_transfer", ...teamKey, ...asShown(member) }}
      onDone={() => toast("Ownership is transferred.")}
      onClose={onClose}
    />
  );
}
