import { type ReactNode, useState } from "react";
import { toast } from "../ui/toast.tsx";
import { AccessDialog } from "./access/access-dialog.tsx";
import { RoleField } from "./role-field.tsx";
import { asShown, type GivenRole, type MemberDialogProps, personText, teamName } from "./team.ts";

export function RoleDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const [role, setRole] = useState<GivenRole>(member.role === "admin" ? "admin" : "reader");
  return (
    <AccessDialog
      title="Change role"
      description={`Of ${personText(member.name, member.email)}, in ${teamName(teamKey, roster)}.`}
      submitLabel="Save"
      variant="primary"
      role="dialog"
      change={{ operation: "team_role_set", ...teamKey, ...asShown(member), role }}
      onDone={() => toast("The role is saved.")}
      onClose={onClose}
    >
      <RoleField roster={roster} value={role} onChange={setRole} />
    </AccessDialog>
  );
}
