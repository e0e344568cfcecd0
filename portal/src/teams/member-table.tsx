import type { ReactNode } from "react";
import { ActionMenu } from "../ui/action-menu.tsx";
import { Badge } from "../ui/badge.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { type Member, outranks, ROLE_LABELS, type Role, type Roster } from "./team.ts";

export type MemberAction = "invite" | "role" | "transfer" | "remove";

type Action = [MemberAction, label: string];

interface MemberTableProps {
  roster: Roster;
  onAction(action: MemberAction, member: Member): void;
}

export function MemberTable({ roster, onAction }: MemberTableProps): ReactNode {
  const columns: Column<Member>[] = [
    {
      header: "Person",
      cell: (member) => (
        <>
          <span translate="no">{member.name ?? member.email}</span> {member.is_you && <Badge>You</Badge>}
          {member.name && <small translate="no">{member.email}</small>}
        </>
      ),
    },
    {
      header: "Role",
      cell: (member) => (
        <>
          {ROLE_LABELS[member.role]} <small>{inheritanceText(member)}</small>
        </>
      ),
    },
    { header: "Status", cell: (member) => <Status member={member} /> },
    { header: "Invited by", cell: (member) => member.invited_by && <Inviter member={member} /> },
    {
      header: "Actions",
      isActions: true,
      cell: (member) => (
        <ActionMenu
          subject={member.email}
          actions={actionsOn(member, roster.role).map(([action, label]) => ({
            label,
            onSelect: () => onAction(action, member),
          }))}
        />
      ),
    },
  ];
  return (
    <Table
      label="Members"
      columns={columns}
      rows={roster.members}
      rowKey={({ direct, email }) => `${direct} ${email}`}
    />
  );
}

function inheritanceText({ direct, role, organization_role: inherited }: Member): string | undefined {
  if (!direct) return "Through the organization";
  return inherited && role !== "owner" ? `Also ${inherited} through the organization` : undefined;
}

function Inviter({ member: { invited_by, invited_by_name, invited_at } }: { member: Member }): ReactNode {
  return (
    <>
      <span translate="no">{invited_by_name ?? invited_by}</span>
      {invited_by_name && <small translate="no">{invited_by}</small>}
      <small>{invited_at && <Timestamp value={invited_at} dateOnly />}</small>
    </>
  );
}

function Status({ member: { status, invitation } }: { member: Member }): ReactNode {
  if (status === "active") {
    return (
      <>
        <Badge tone="success">Active</Badge>
        {invitation?.status === "pending" && <small>{`Invited as ${invitation.role}`}</small>}
      </>
    );
  }
  if (!invitation) return <Badge tone="warning">Needs a link</Badge>;
  if (invitation.status === "expired") return <Badge tone="warning">Expired</Badge>;
  if (invitation.status === "void") {
    return (
      <>
        <Badge tone="warning">Needs a link</Badge> <small>Its sender's role has changed</small>
      </>
    );
  }
  return (
    <>
      <Badge tone="info">Invited</Badge>
      <small>
        Until <Timestamp value={invitation.expires_at} dateOnly />
      </small>
    </>
  );
}

function actionsOn(member: Member, ownRole: Role): Action[] {
  const transfer: Action = ["transfer", "Transfer ownership"];
  const isColleague = ownRole === "owner" && member.organization_role !== null;
  if (member.role === "owner") return [];
  if (!member.direct) return isColleague ? [["transfer", "Make owner"]] : [];
  if (member.is_you && member.status === "active") return [["remove", "Leave"]];
  if (!outranks(ownRole, member.role)) return [];
  if (member.status === "pending") {
    return [["invite", "Invite again"], ...(isColleague ? [transfer] : []), ["remove", "Revoke"]];
  }
  if (ownRole !== "owner") return [["remove", "Remove"]];
  return [["role", "Change role"], transfer, ["remove", "Remove"]];
}
