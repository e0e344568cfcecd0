import { CircleUser } from "lucide-react";
import type { ReactNode } from "react";
import { Link, useRoute } from "wouter";
import { ACCOUNT } from "./destination.ts";
import { useOwnName } from "./own-name.ts";
import { useUser } from "./session.ts";
import "./account-link.css";

/** In the sidebar: who is signed in, and the way to their account. */
export function AccountLink({ onClick }: { onClick(): void }): ReactNode {
  const [isCurrent] = useRoute(ACCOUNT);
  const name = useOwnName();
  const email = useUser()?.email;
  return (
    <Link href={ACCOUNT} className="account-link" aria-current={isCurrent ? "page" : undefined} onClick={onClick}>
      <CircleUser />
      <span>
        {name && <span className="visually-hidden">Your account: </span>}
        <strong translate={name ? "no" : undefined}>{name ?? "Your account"}</strong>{" "}
        <small title={email} translate="no">
          {email}
        </small>
      </span>
    </Link>
  );
}
