import type { ReactNode } from "react";
import { Link, Redirect } from "wouter";
import { AccountLayout } from "./account-layout.tsx";
import { ACCOUNT } from "./destination.ts";
import { lastEnding, useUser } from "./session.ts";

export default function AccountDeletedPage(): ReactNode {
  if (useUser() && lastEnding() !== "deleted") return <Redirect to={ACCOUNT} replace />;
  return (
    <AccountLayout title="Your account is deleted" footer={<Link href="/sign-up">Create a new account</Link>}>
      <p role="status">You are signed out everywhere, and have left every team. Thank you for using Kustomizer.</p>
    </AccountLayout>
  );
}
