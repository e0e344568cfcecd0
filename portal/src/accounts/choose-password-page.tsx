import type { User } from "@supabase/auth-js";
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { Link, useLocation } from "wouter";
import { Button, ButtonLink } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Loading } from "../ui/loading.tsx";
import { toast } from "../ui/toast.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { AuthErrorNotice } from "./auth-error-notice.tsx";
import { destinationIn, HOME, leadingTo, ONBOARDING } from "./destination.ts";
import { isProvenByLink, linkOutcome } from "./link-outcome.ts";
import { isTooLong, NewPasswordField } from "./new-password-field.tsx";
import { discardUnprovenPassword, isJustConfirmed, setPassword } from "./password.ts";
import { useUser } from "./session.ts";
import { SpendLink } from "./spend-link.tsx";

/** Once for each load, and always before the user's own password is saved. */
let discarding: Promise<void> | undefined;

/** Where the links in the sign-up and reset emails lead. Being signed in is not enough. */
export default function ChoosePasswordPage(): ReactNode {
  return (
    <SpendLink>
      <ChoosePassword />
    </SpendLink>
  );
}

function ChoosePassword(): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const user = useUser();
  // Held here so that typing checks the proof again, in a tab that was left open.
  const [password, setTyped] = useState("");
  if (user === undefined) return <Loading />;
  if (user && isProvenByLink(user.id)) {
    return <PasswordForm user={user} destination={destination} password={password} onType={setTyped} />;
  }
  return (
    <AccountLayout
      title={linkOutcome() ? "This link no longer works" : "Choosing a password needs a link"}
      description="Each link that we email works once, and for a short time. Only the one in the newest email counts."
      footer={
        <Link href={leadingTo("/sign-in", destination)}>{user ? "Continue to the portal" : "Sign in instead"}</Link>
      }
    >
      <ButtonLink variant="primary" href={leadingTo("/reset-password", destination)}>
        Get a new link
      </ButtonLink>
    </AccountLayout>
  );
}

interface PasswordFormProps {
  user: User;
  destination: string | undefined;
  password: string;
  onType(password: string): void;
}

function PasswordForm({ user, destination, password, onType }: PasswordFormProps): ReactNode {
  const [, navigate] = useLocation();
  // Only a new account is welcomed, whichever mail brought the person here. Saving may sign them in again.
  const [start] = useState(isJustConfirmed(user) ? ONBOARDING : HOME);
  const save = useMutation({
    async mutationFn() {
      await discarding;
      await setPassword(user, password);
    },
    onSuccess() {
      toast("Your password is saved.");
      // Replacing the history entry also ends the link's proof.
      navigate(destination && destination !== ONBOARDING ? destination : start, { replace: true });
    },
  });

  useEffect(() => {
    // If this fails, saving the form does the same job.
    discarding ??= discardUnprovenPassword(user).catch(() => {});
  }, [user]);

  return (
    <AccountLayout title="Choose a password" description="Saving it signs you out on your other devices.">
      <Form onSubmit={() => isTooLong(password) || save.mutate()}>
        <AuthErrorNotice error={save.error} />
        <TextField label="Email" autoComplete="username" readOnly value={user.email ?? ""} onChange={() => {}} />
        <NewPasswordField value={password} onChange={onType} />
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save password
        </Button>
      </Form>
    </AccountLayout>
  );
}
