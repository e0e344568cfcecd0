import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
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

export function PasswordSection({ email }: { email: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const mail = useMutation({ mutationFn: () => mailResetLink(email, ACCOUNT) });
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
      {mail.isSuccess && <Notice tone="success">We sent a link to {email}. Open it to choose a new password.</Notice>}
      {isOpen && <PasswordDialog email={email} onClose={() => setOpen(false)} />}
    </Section>
  );
}

function PasswordDialog({ email, onClose }: { email: string; onClose(): void }): ReactNode {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const change = useMutation({
    mutationFn: () => changePassword(email, current, password),
    onSuccess() {
      toast("Your password is changed.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Change your password"
      description="Saving it signs you out on your other devices."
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
