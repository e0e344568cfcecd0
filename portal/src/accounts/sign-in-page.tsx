import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link, Redirect } from "wouter";
import { auth } from "../backend/auth.ts";
import { Button } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { AuthErrorNotice } from "./auth-error-notice.tsx";
import { orThrow } from "./auth-failure.ts";
import { destinationIn, HOME, leadingTo } from "./destination.ts";
import { pageLeftBy } from "./require-user.tsx";
import { ResumeNotice } from "./resume-notice.tsx";
import { useUser } from "./session.ts";
import { SignedOutNotice } from "./signed-out-notice.tsx";

export default function SignInPage(): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const [email, setEmail] = useState("");
  const [password, setPassword] = useState("");
  const signIn = useMutation({ mutationFn: () => orThrow(auth.signInWithPassword({ email: email.trim(), password })) });
  const user = useUser();
  if (user) return <Redirect to={destination ?? pageLeftBy(user.id) ?? HOME} replace />;

  return (
    <AccountLayout
      title="Sign in"
      footer={
        <>
          New to Kustomizer? <Link href={leadingTo("/sign-up", destination)}>Create an account</Link>
        </>
      }
    >
      <SignedOutNotice />
      <ResumeNotice destination={destination} />
      <Form onSubmit={signIn.mutate}>
        <AuthErrorNotice error={signIn.error} />
        <TextField label="Email" type="email" autoComplete="username" required value={email} onChange={setEmail} />
        <TextField
          label="Password"
          type="password"
          autoComplete="current-password"
          required
          value={password}
          onChange={setPassword}
        />
        <Button type="submit" variant="primary" pending={signIn.isPending}>
          Sign in
        </Button>
      </Form>
      <Link href={leadingTo("/reset-password", destination)}>Forgot your password?</Link>
    </AccountLayout>
  );
}
