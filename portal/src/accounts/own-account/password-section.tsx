import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { queryClient } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { FormDialog } from "../../ui/dialog.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";
import { AuthErrorNotice } from "../auth-error-notice.tsx";
import { mailResetLink } from "../auth-mail.ts";
import { ACCOUNT } from "../destination.ts";
import { isTooLong, NewPasswordField } from "../new-password-field.tsx";
import { changePassword } from "../password.ts";
import { readUser } from "../read-user.ts";
import { usePendingAddress } from "./pending-address.tsx";

export function PasswordSection({ email }: { email: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const mail = useMutation({ mutationFn: mailOwnLink });
  return (
    <Section
      title="Password"
      description="Change it with your current one. If you have forgotten that, we can email you a link."
      actions={
        <>
          <Button pending={mail.isPending} onClick={() => mail.mutate()}>
            Email me a link
          </Button>
          <Button onClick={() => setOpen(true)}>Change password</Button>
        </>
      }
    >
      <AuthErrorNotice error={mail.error} />
      {mail.isSuccess && (
        <Notice tone="success">We sent a link to {mail.data}. Open it to choose a new password.</Notice>
      )}
      {isOpen && <PasswordDialog email={email} onClose={() => setOpen(false)} />}
    </Section>
  );
}

/** Resolves to the address that it went to, which may have changed since the page was read. */
async function mailOwnLink(): Promise<string> {
  const { email = "" } = await readUser();
  await mailResetLink(email, ACCOUNT);
  return email;
}

function PasswordDialog({ email, onClose }: { email: string; onClose(): void }): ReactNode {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const pending = usePendingAddress().data;
  const change = useMutation({
    mutationFn: () => changePassword(current, password),
    onSuccess() {
      toast("Your password is changed.");
      onClose();
    },
    onSettled: () => void queryClient.invalidateQueries(),
  });
  return (
    <FormDialog
      title="Change your password"
      description={`Saving it signs you out on your other devices${pending ? `, and cancels the change of address to ${pending}` : ""}.`}
      submitLabel="Save password"
      action={{ isPending: change.isPending, error: null }}
      onSubmit={() => isTooLong(password) || change.mutate()}
      onClose={onClose}
    >
      <AuthErrorNotice error={change.error} />
      {/* Tells a password manager which account this is. */}
      <input hidden readOnly autoComplete="username" value={email} />
      <TextField
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
        value={current}
        onChange={setCurrent}
      />
      <NewPasswordField value={password} onChange={setPassword} />
    </FormDialog>
  );
}
