import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { auth } from "../../backend/auth.ts";
import { queryClient } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { FormDialog } from "../../ui/dialog.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";
import { AuthErrorNotice } from "../auth-error-notice.tsx";
import { mailAddressLinks } from "../auth-mail.ts";
import { readUser } from "../read-user.ts";
import { useUser } from "../session.ts";
import { PendingAddress, usePendingAddress } from "./pending-address.tsx";

const SAME_ADDRESS = "That is already your address.";

export function AddressSection({ email }: { email: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [asked, setAsked] = useState(0);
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
          You sign in with <strong translate="no">{email}</strong>.
        </>
      }
      actions={<Button onClick={() => setOpen(true)}>Change address</Button>}
    >
      {/* What it said of an earlier change does not hold for the next. */}
      <PendingAddress key={asked} email={email} />
      {isOpen && <AddressDialog email={email} onAsked={() => setAsked(asked + 1)} onClose={() => setOpen(false)} />}
    </Section>
  );
}

async function askToChange(address: string): Promise<void> {
  // It may have become theirs since the page was read. Auth would then send nothing, and report no failure.
  if ((await readUser()).email === address.toLowerCase()) throw new Error(SAME_ADDRESS);
  await mailAddressLinks(address);
}

function AddressDialog({ email, onAsked, onClose }: { email: string; onAsked(): void; onClose(): void }): ReactNode {
  const [typed, setTyped] = useState("");
  const pending = usePendingAddress().data;
  const isSame = typed.trim().toLowerCase() === email;
  const change = useMutation({
    // If the answer is lost, the links may have been sent all the same.
    mutationFn: (address: string) => askToChange(address).finally(() => queryClient.invalidateQueries()),
    onSuccess() {
      toast("We sent a link to each address.");
      onAsked();
      onClose();
    },
  });
  return (
    <FormDialog
      title="Change your email address"
      description={`We will send one link to ${email} and another to the new address. Open both to make the change. You keep your stores and teams.${pending ? ` This replaces the change to ${pending}.` : ""}`}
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
        error={isSame ? SAME_ADDRESS : undefined}
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
