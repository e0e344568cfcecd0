import { Fragment, type ReactNode } from "react";
import { Redirect } from "wouter";
import { Loading } from "../ui/loading.tsx";
import { HOME, leadingTo } from "./destination.ts";
import { lastUserId, useUser } from "./session.ts";

/** Sends a visitor to sign in or sign up, and brings them back here afterwards. */
export function RequireUser({ children }: { children: ReactNode }): ReactNode {
  const user = useUser();
  if (user === undefined) return <Loading />;
  if (user) return <Fragment key={user.id}>{children}</Fragment>;
  const here = location.pathname + location.search + location.hash;
  const userId = lastUserId();
  // The page that somebody left is for them alone. An invitation may be why they are changing accounts.
  if (userId && !here.startsWith("/invite/")) {
    return <Redirect to="/sign-in" state={{ left: { userId, page: here } }} replace />;
  }
  return <Redirect to={leadingTo("/sign-in", here === HOME ? undefined : here)} replace />;
}

/** For the sign-in page: where this user was when their session in this tab ended. */
export function pageLeftBy(userId: string): string | undefined {
  const left: { userId: string; page: string } | undefined = history.state?.left;
  return left?.userId === userId ? left.page : undefined;
}
