import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { api, mayHaveHappened } from "../../backend/api.ts";
import { auth } from "../../backend/auth.ts";
import { PreviewedDialog } from "../../teams/access/previewed-dialog.tsx";
import { Button } from "../../ui/button.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Section } from "../../ui/section.tsx";
import { signOut } from "../session.ts";
import { HandOverDialog, type Owned } from "./hand-over-dialog.tsx";

export function DeleteSection({ email, owned }: { email: string; owned: Owned }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const ownsSomething = owned.stores.length + owned.organizations.length > 0;
  const close = (): void => setOpen(false);
  return (
    <Section
      title="Delete your account"
      description="This cannot be undone. You first hand over any store or organization that you own."
      actions={<Button onClick={() => setOpen(true)}>Delete account</Button>}
    >
      {isOpen &&
        (ownsSomething ? (
          <HandOverDialog owned={owned} onClose={close} />
        ) : (
          <DeleteDialog email={email} onClose={close} />
        ))}
    </Section>
  );
}

async function deleteAccount(digest: string): Promise<void> {
  try {
    await api.call("account_delete", { shown: { digest } });
  } catch (error) {
    // Only Auth can still say whether an account is gone.
    const isGone = mayHaveHappened(error) && (await auth.getUser()).error?.code === "user_not_found";
    if (!isGone) throw error;
  }
}

function DeleteDialog({ email, onClose }: { email: string; onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [typed, setTyped] = useState("");
  const [hasTried, setTried] = useState(false);
  const isConfirmed = typed.trim().toLowerCase() === email;
  // Not `useApiMutation`, which would read the page again for an account that is gone.
  const deletion = useMutation({
    mutationFn: deleteAccount,
    onSuccess() {
      void signOut("deleted");
      navigate("/account-deleted", { replace: true });
    },
  });
  return (
    <PreviewedDialog
      variant="danger"
      role="alertdialog"
      change={{ operation: "account_delete" }}
      title="Delete your account?"
      description="Your licence ends with it. Content stays in Shopify. This cannot be undone."
      submitLabel="Delete my account"
      action={deletion}
      onSubmit={({ digest }) => (isConfirmed ? deletion.mutate(digest) : setTried(true))}
      onClose={onClose}
    >
      <TextField
        label="Type your email address to confirm"
        hint={email}
        autoComplete="off"
        autoCapitalize="none"
        required
        error={hasTried && !isConfirmed ? "That is not this account's address." : undefined}
        value={typed}
        onChange={setTyped}
      />
    </PreviewedDialog>
  );
}
