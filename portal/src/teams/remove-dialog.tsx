import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { ROOT } from "../app/paths.ts";
import { toast } from "../ui/toast.tsx";
import { AccessDialog } from "./access/access-dialog.tsx";
import type { Effects } from "./access/effect-text.ts";
import { ORGANIZATIONS_PATH } from "./organizations/organization.ts";
import { asShown, type Member, type MemberDialogProps, personText, type Roster } from "./team.ts";

/** Removes a member, revokes an invitation, or leaves. */
export function RemoveDialog({ teamKey, roster, member, onClose }: MemberDialogProps): ReactNode {
  const [, navigate] = useLocation();
  const { done, ...wording } = wordingFor(member, roster);
  const isStore = "domain" in teamKey;

  function onDone({ roles }: Effects): void {
    const keepsAccess = roles.some(({ email, after }) => email === member.email && after !== null);
    toast(
      keepsAccess ? `${done} Access through ${isStore ? "the organization" : "a store's own team"} remains.` : done,
    );
    if (member.is_you && !(isStore && keepsAccess)) navigate(isStore ? `${ROOT}/stores` : ORGANIZATIONS_PATH);
  }

  return (
    <AccessDialog
      {...wording}
      change={
        isStore
          ? { operation: "remove_store_user", ...teamKey, ...asShown(member) }
          : { operation: "remove_organization_user", ...teamKey, ...asShown(member) }
      }
      onDone={onDone}
      onClose={onClose}
    />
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
  if (member.is_you) {
    return {
      title: `Leave this ${team.kind}?`,
      description: "To come back, you will need a new invitation.",
      submitLabel: "Leave",
      done: "You have left the team.",
    };
  }
  return {
    title: "Remove this member?",
    description: `${personText(member.name, member.email)} is taken off the team of ${team.name} at once.`,
    submitLabel: "Remove",
    done: "The member is removed.",
  };
}
