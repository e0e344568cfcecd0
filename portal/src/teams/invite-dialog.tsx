import { type ReactNode, useState } from "react";
import { normalizeEmail } from "../../../supabase/functions/_shared/api/email-address.ts";
import { type Answer, KustomizerError } from "../backend/api.ts";
import { useApiMutation } from "../backend/queries.ts";
import { Button } from "../ui/button.tsx";
import { CopySecret } from "../ui/copy-secret.tsx";
import { Dialog, FormDialog } from "../ui/dialog.tsx";
import { fieldError } from "../ui/field-error.ts";
import { TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { RoleField } from "./role-field.tsx";
import { type GivenRole, type Member, type MemberDialogProps, ROLE_PHRASES, teamName } from "./team.ts";

type Invited = Answer<"invite_store_user">;

const WHY_NO_MAIL: Record<Exclude<Invited["mail"], "sent">, string> = {
  not_configured: "This portal does not send email.",
  failed: "Our mail server did not take it.",
  limit_reached: "You have sent as many as one person may in a day.",
};

/** With a `member`, it invites them again, or another address in their place. */
export function InviteDialog(props: Omit<MemberDialogProps, "member"> & { member?: Member }): ReactNode {
  const { teamKey, roster, member, onClose } = props;
  const [email, setEmail] = useState(member?.email ?? "");
  const [role, setRole] = useState<GivenRole>(member?.role === "admin" ? "admin" : "reader");
  /** The invitation that the person has been told of, by its row or by a refusal. */
  const [known, setKnown] = useState<Pick<Member, "email" | "role"> | undefined>(member);
  const invite = useApiMutation("domain" in teamKey ? "invite_store_user" : "invite_organization_user");
  const address = normalizeEmail(email);
  const earlier = known?.email === address ? known : undefined;
  const replaces = member?.email === address ? undefined : member?.email;

  function learnFrom(error: Error): void {
    const now = error instanceof KustomizerError ? (error.details.now as Partial<Member> | undefined) : undefined;
    if (!now || !address || now.status === "active") return;
    setKnown(now.role ? { email: address, role: now.role } : undefined);
    if (now.role === "admin" && roster.role === "owner") setRole(now.role);
  }

  function submit(): void {
    const shown = earlier ? { status: "pending" as const, role: earlier.role } : { status: null };
    invite.mutate({ ...teamKey, email, role, replaces, shown }, { onError: learnFrom });
  }

  if (invite.data) return <InvitedDialog invited={invite.data} onClose={onClose} />;
  return (
    <FormDialog
      title={`Invite someone to ${roster.team.name}`}
      description={`They get access to ${teamName(teamKey, roster)} once they accept. They do not need an account yet.`}
      submitLabel="Send invitation"
      action={invite}
      onSubmit={submit}
      onClose={onClose}
    >
      <TextField
        label="Email"
        inputMode="email"
        autoCapitalize="none"
        autoComplete="off"
        required
        error={fieldError(invite.error, "email")}
        value={email}
        onChange={setEmail}
      />
      <RoleField roster={roster} value={role} onChange={setRole} />
      {earlier && (
        <p>{`This replaces their invitation as ${ROLE_PHRASES[earlier.role]}, whose link will stop working.`}</p>
      )}
      {replaces && <p>{`The invitation of ${replaces} will be revoked.`}</p>}
    </FormDialog>
  );
}

function InvitedDialog({ invited, onClose }: { invited: Invited; onClose(): void }): ReactNode {
  const { invitation, mail } = invited;
  return (
    <Dialog title="Invitation created" onClose={onClose}>
      {mail === "sent" ? (
        <Notice tone="success">We emailed the link to {invitation.email}.</Notice>
      ) : (
        <Notice tone="warning" title="No email was sent">
          {WHY_NO_MAIL[mail]} Copy the link, and send it to {invitation.email} yourself.
        </Notice>
      )}
      <CopySecret
        label="Invitation link"
        value={invited.accept_url}
        hint={
          <>
            It works once, for that address alone, until <Timestamp value={invitation.expires_at} dateOnly />. It is not
            shown again.
          </>
        }
      />
      <div className="actions end">
        <Button variant="primary" onClick={() => onClose()}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
