import { type ReactNode, useState } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { FormDialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/notice.tsx";
import { toast } from "../ui/toast.tsx";
import { RoleField } from "./role-field.tsx";
import { type GivenRole, type MemberDialogProps, outranks, personText, ROLE_PHRASES, teamName } from "./team.ts";

export function RoleDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const [role, setRole] = useState<GivenRole>(member.role === "admin" ? "admin" : "reader");
  const save = useApiMutation("team_role_set", {
    onSuccess() {
      toast("The role is saved.");
      onClose();
    },
  });
  const inherited = member.organization_role;
  return (
    <FormDialog
      title="Change role"
      description={`Of ${personText(member.name, member.email)}, in ${teamName(teamKey, roster)}.`}
      submitLabel="Save"
      action={save}
      onSubmit={() => save.mutate({ ...teamKey, email: member.email, role })}
      onClose={onClose}
    >
      <RoleField roster={roster} value={role} onChange={setRole} />
      {inherited && outranks(inherited, role) && (
        <Notice tone="warning">
          They will still be {ROLE_PHRASES[inherited]} here, through {roster.organization?.name}.
        </Notice>
      )}
    </FormDialog>
  );
}
