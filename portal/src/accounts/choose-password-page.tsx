import type { User } from "@supabase/auth-js";
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { Link, useLocation } from "wouter";
import { mailedLink, unspentTokenHash } from "../backend/mailed-link.ts";
import { Button, ButtonLink } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Loading } from "../ui/loading.tsx";
import { toast } from "../ui/toast.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { destinationIn, HOME, leadingTo, ONBOARDING } from "./destination.ts";
import { discardUnprovenPassword, MAX_PASSWORD_BYTES, MIN_PASSWORD_LENGTH, setPassword } from "./password.ts";
import { useUser } from "./session.ts";
import { SpendLink } from "./spend-link.tsx";

/** Once for each load from a link, and always before the user's own password is saved. */
let discarding: Promise<void> | undefined;

/** Where the links in the sign-up and reset emails lead. */
export default function ChoosePasswordPage(): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const user = useUser();
  const [outcome, setOutcome] = useState(unspentTokenHash ? undefined : mailedLink);
  if (unspentTokenHash && !outcome) return <SpendLink tokenHash={unspentTokenHash} onSpent={setOutcome} />;
  if (user === undefined) return <Loading />;
  if (user && outcome !== "refused") return <PasswordForm user={user} destination={destination ?? ONBOARDING} />;
  return (
    <AccountLayout
      title="This link no longer works"
      description="Each link works once, and for a short time. Only the one in the newest email counts."
      footer={
        <Link href={leadingTo("/sign-in", destination)}>{user ? "Continue to the portal" : "Sign in instead"}</Link>
      }
    >
      <ButtonLink variant="primary" href={leadingTo("/reset-password", destination ?? HOME)}>
        Get a new link
      </ButtonLink>
    </AccountLayout>
  );
}

function PasswordForm({ user, destination }: { user: User; destination: string }): ReactNode {
  const [, navigate] = useLocation();
  const [password, setTyped] = useState("");
  const isTooLong = new TextEncoder().encode(password).length > MAX_PASSWORD_BYTES;
  const save = useMutation({
    async mutationFn() {
      await discarding;
      await setPassword(user, password);
    },
    onSuccess() {
      toast("Your password is saved.");
      navigate(destination, { replace: true });
    },
  });

  useEffect(() => {
    // If this fails, saving the form does the same job.
    if (mailedLink === "accepted") discarding ??= discardUnprovenPassword(user).catch(() => {});
  }, [user]);

  return (
    <AccountLayout title="Choose a password" description="Saving it signs you out on your other devices.">
      <Form onSubmit={() => isTooLong || save.mutate()} error={save.error}>
        <TextField label="Email" autoComplete="username" readOnly value={user.email ?? ""} onChange={() => {}} />
        <TextField
          label="New password"
          type="password"
          autoComplete="new-password"
          required
          minLength={MIN_PASSWORD_LENGTH}
          hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}
          error={
            isTooLong
              ? `Too long: ${MAX_PASSWORD_BYTES} characters at most, and fewer with accents or emoji.`
              : undefined
          }
          value={password}
          onChange={setTyped}
        />
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save password
        </Button>
      </Form>
    </AccountLayout>
  );
}
