import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { ROOT } from "../app/paths.ts";
import { useApiMutation } from "../backend/queries.ts";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/notice.tsx";
import { toast } from "../ui/toast.tsx";
import { ORGANIZATIONS_PATH } from "./organizations/organization.ts";
import { type Member, type MemberDialogProps, personText, ROLE_PHRASES, type Roster } from "./team.ts";

/** Removes a member, revokes an invitation, or leaves. */
export function RemoveDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const [, navigate] = useLocation();
  const { done, ...wording } = wordingFor(member, roster);
  const isStore = "domain" in teamKey;
  const remove = useApiMutation(isStore ? "remove_store_user" : "remove_organization_user", {
    onSuccess(answer) {
      const keepsAccess = "organization_role" in answer && answer.organization_role !== null;
      toast(keepsAccess ? `${done} Access through the organization remains.` : done);
      onClose();
      if (member.is_you && !keepsAccess) navigate(isStore ? `${ROOT}/stores` : ORGANIZATIONS_PATH);
    },
  });
  return (
    <ConfirmDialog
      {...wording}
      action={remove}
      onSubmit={() => remove.mutate({ ...teamKey, email: member.email })}
      onClose={onClose}
    >
      {isStore && member.status === "active" && (
        <p>Any API keys that {member.is_you ? "you" : "they"} created for this store stop working.</p>
      )}
      {member.organization_role && (
        <Notice tone="warning">
          {member.is_you ? "You" : "They"} will still be {ROLE_PHRASES[member.organization_role]} here, through{" "}
          {roster.organization?.name}. That access can be ended only in the organization.
        </Notice>
      )}
    </ConfirmDialog>
  );
}

function wordingFor(
  member: Member,
  { team }: Roster,
): Record<"title" | "description" | "submitLabel" | "done", string> {
  if (member.status === "pending") {
    return {
      title: "Revoke this invitation?",
      description: `${member.email} will not be able to accept it.`,
      submitLabel: "Revoke",
      done: "The invitation is revoked.",
    };
  }
  const storesLeave = team.kind === "organization" ? " Any stores that they own leave the organization too." : "";
  if (member.is_you) {
    return {
      title: `Leave this ${team.kind}?`,
      description: `To come back, you will need a new invitation.${storesLeave.replace("they", "you")}`,
      submitLabel: "Leave",
      done: "You have left the team.",
    };
  }
  return {
    title: "Remove this member?",
    description: `${personText(member.name, member.email)} is taken off the team of ${team.name} at once.${storesLeave}`,
    submitLabel: "Remove",
    done: "The member is removed.",
  };
}
