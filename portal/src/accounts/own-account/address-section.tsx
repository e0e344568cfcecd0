import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { auth } from "../../backend/auth.ts";
import { queryClient } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { FormDialog } from "../../ui/dialog.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";
import { AuthErrorNotice } from "../auth-error-notice.tsx";
import { mailAddressLinks } from "../auth-mail.ts";
import { useUser } from "../session.ts";

const PENDING_ADDRESS = "pending-address";
/** Auth keeps an unconfirmed address for good, though no link lasts longer than this. */
const LONGEST_LINK_MS = 24 * 3_600_000;

export function AddressSection({ email }: { email: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const pending = useQuery({ queryKey: [PENDING_ADDRESS, email], queryFn: readPendingAddress }).data;
  const isSessionBehind = useUser()?.email !== email;

  // The last link may have been opened in another browser.
  useEffect(() => {
    if (isSessionBehind) void auth.refreshSession();
  }, [isSessionBehind]);

  return (
    <Section
      title="Email address"
      description={
        <>
          You sign in with <strong>{email}</strong>.
        </>
      }
      actions={<Button onClick={() => setOpen(true)}>Change address</Button>}
    >
      {pending && <PendingNotice email={email} pending={pending} />}
      {isOpen && <AddressDialog email={email} onClose={() => setOpen(false)} />}
    </Section>
  );
}

async function readPendingAddress(): Promise<string | null> {
  const { data, error } = await auth.getUser();
  if (error) throw error;
  const { new_email, email_change_sent_at = "" } = data.user;
  return new_email && Date.now() - Date.parse(email_change_sent_at) < LONGEST_LINK_MS ? new_email : null;
}

function PendingNotice({ email, pending }: { email: string; pending: string }): ReactNode {
  const resend = useMutation({
    mutationFn: mailAddressLinks,
    onSuccess: () => toast("Sent. Open both new links, even if you opened an earlier one."),
  });
  return (
    <>
      <Notice
        title={`Waiting to change to ${pending}`}
        actions={
          <Button pending={resend.isPending} onClick={() => resend.mutate(pending)}>
            Send the links again
          </Button>
        }
      >
        We sent one link to {email} and another to {pending}. Your address changes once you have opened both.
      </Notice>
      <AuthErrorNotice error={resend.error} />
    </>
  );
}

function AddressDialog({ email, onClose }: { email: string; onClose(): void }): ReactNode {
  const [typed, setTyped] = useState("");
  const isSame = typed.trim().toLowerCase() === email;
  const change = useMutation({
    mutationFn: mailAddressLinks,
    async onSuccess() {
      await queryClient.invalidateQueries({ queryKey: [PENDING_ADDRESS] });
      toast("We sent a link to each address.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Change your email address"
      description={`We will send one link to ${email} and another to the new address. Open both to make the change. You keep your stores and teams.`}
      submitLabel="Send the links"
      action={{ isPending: change.isPending, error: null }}
      onSubmit={() => isSame || change.mutate(typed.trim())}
      onClose={onClose}
    >
      <AuthErrorNotice error={change.error} />
      <TextField
        label="New email address"
        type="email"
        autoComplete="email"
        required
        error={isSame ? "That is already your address." : undefined}
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
