import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { auth } from "../../backend/auth.ts";
import { Button } from "../../ui/button.tsx";
import { ConfirmDialog } from "../../ui/dialog.tsx";
import { Section } from "../../ui/section.tsx";
import { orThrow } from "../auth-failure.ts";
import { readUser } from "../read-user.ts";
import { signOut } from "../session.ts";

export function DevicesSection(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Section
      title="Devices"
      description="Lost a device, or left one signed in? Sign out on all of them."
      actions={<Button onClick={() => setOpen(true)}>Sign out everywhere</Button>}
    >
      {isOpen && <SignOutDialog onClose={() => setOpen(false)} />}
    </Section>
  );
}

function SignOutDialog({ onClose }: { onClose(): void }): ReactNode {
  const action = useMutation({ mutationFn: signOutEverywhere });
  return (
    <ConfirmDialog
      title="Sign out everywhere?"
      description="You will be signed out on every device, this one too. Your API keys keep working, and so does Kustomizer in your Shopify admin."
      submitLabel="Sign out everywhere"
      action={action}
      onSubmit={action.mutate}
      onClose={onClose}
    />
  );
}

/** This session goes last, so that a failure can be shown and tried again. */
async function signOutEverywhere(): Promise<void> {
  // For a session that has ended, the Auth client reports success though nothing was done.
  await readUser();
  await orThrow(auth.signOut({ scope: "others" }));
  await signOut("everywhere");
}
