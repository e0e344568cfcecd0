import { type ReactNode, useEffect } from "react";
import { Link, Redirect } from "wouter";
import { Loading } from "../ui/loading.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { ACCOUNT } from "./destination.ts";
import { lastEnding, useUser } from "./session.ts";

export default function AccountDeletedPage(): ReactNode {
  const user = useUser();
  const isJustDeleted = lastEnding() === "deleted";

  // Kept in the history entry, so that it outlasts a reload, and no address can claim it.
  useEffect(() => {
    if (isJustDeleted) history.replaceState({ isAccountDeleted: true }, "");
  }, [isJustDeleted]);

  if (user === undefined) return <Loading />;
  if (!isJustDeleted && (user || !history.state?.isAccountDeleted)) return <Redirect to={ACCOUNT} replace />;
  return (
    <AccountLayout title="Your account is deleted" footer={<Link href="/sign-up">Create a new account</Link>}>
      <p role="status">You are signed out everywhere, and have left every team. Thank you for using Kustomizer.</p>
    </AccountLayout>
  );
}
