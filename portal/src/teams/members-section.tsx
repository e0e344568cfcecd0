import { UserPlus } from "lucide-react";
import { type ComponentType, type ReactNode, useState } from "react";
import { usePagedQuery } from "../backend/paged-query.ts";
import { Button } from "../ui/button.tsx";
import { Pagination } from "../ui/pagination.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Section } from "../ui/section.tsx";
import { InviteDialog } from "./invite-dialog.tsx";
import { type MemberAction, MemberTable } from "./member-table.tsx";
import { NoOwnerNotice } from "./no-owner-notice.tsx";
import { RemoveDialog } from "./remove-dialog.tsx";
import { RoleDialog } from "./role-dialog.tsx";
import type { Member, MemberDialogProps, Roster, TeamKey } from "./team.ts";
import { TransferDialog } from "./transfer-dialog.tsx";

const DIALOGS: Record<MemberAction, ComponentType<MemberDialogProps>> = {
  invite: InviteDialog,
  role: RoleDialog,
  transfer: TransferDialog,
  remove: RemoveDialog,
};

/** The team of a store or of an organization. */
export function MembersSection({ teamKey }: { teamKey: TeamKey }): ReactNode {
  const { query, pagination } = usePagedQuery("team_list", teamKey);
  const [isInviting, setInviting] = useState(false);
  const [chosen, choose] = useState<{ action: MemberAction; member: Member }>();
  const roster = query.data;
  const MemberDialog = chosen && DIALOGS[chosen.action];
  // An owner is listed first.
  const hasNoOwner = pagination.page === 1 && !query.isPlaceholderData && roster?.members[0]?.role !== "owner";
  return (
    <Section
      title="Members"
      description={roster && descriptionOf(roster)}
      actions={
        roster &&
        roster.role !== "reader" && (
          <Button variant="primary" icon={UserPlus} onClick={() => setInviting(true)}>
            Invite
          </Button>
        )
      }
    >
      <QueryView query={query}>
        {(roster) => (
          <>
            {hasNoOwner && roster.team.kind === "organization" && <NoOwnerNotice kind="organization" />}
            <MemberTable roster={roster} onAction={(action, member) => choose({ action, member })} />
            <Pagination {...pagination} />
            {isInviting && <InviteDialog teamKey={teamKey} roster={roster} onClose={() => setInviting(false)} />}
            {MemberDialog && (
              <MemberDialog
                teamKey={teamKey}
                roster={roster}
                member={chosen.member}
                onClose={() => choose(undefined)}
              />
            )}
          </>
        )}
      </QueryView>
    </Section>
  );
}

function descriptionOf({ team, role, organization, total }: Roster): string {
  if (organization) return `This store is in ${organization.name}, whose members have access too.`;
  if (total === 1 && role === "owner") return "Only you so far. Invite the people you work with.";
  return team.kind === "store"
    ? "The owner manages everyone, and admins manage readers."
    : "A role here applies to every store in the organization, up to admin.";
}
