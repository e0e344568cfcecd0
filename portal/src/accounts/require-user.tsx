import { Fragment, type ReactNode } from "react";
import { Redirect } from "wouter";
import { Loading } from "../ui/loading.tsx";
import { HOME, leadingTo } from "./destination.ts";
import { useUser } from "./session.ts";

/** Sends a visitor to sign in or sign up, and brings them back here afterwards. */
export function RequireUser({ children }: { children: ReactNode }): ReactNode {
  const user = useUser();
  if (user === undefined) return <Loading />;
  if (user) return <Fragment key={user.id}>{children}</Fragment>;
  const here = location.pathname + location.search + location.hash;
  return <Redirect to={leadingTo("/sign-in", here === HOME ? undefined : here)} replace />;
}
