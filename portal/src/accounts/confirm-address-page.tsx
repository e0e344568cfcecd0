import type { ReactNode } from "react";
import { Redirect } from "wouter";
import { ButtonLink } from "../ui/button.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { ACCOUNT } from "./destination.ts";
import { linkOutcome } from "./link-outcome.ts";
import { useUser } from "./session.ts";
import { SpendLink } from "./spend-link.tsx";

/** Where both links of a change of address lead, in any browser. */
export default function ConfirmAddressPage(): ReactNode {
  return (
    <SpendLink>
      <Outcome />
    </SpendLink>
  );
}

function Outcome(): ReactNode {
  const user = useUser();
  const outcome = linkOutcome();
  if (!outcome) return <Redirect to={ACCOUNT} replace />;
  const address = outcome.status === "accepted" && outcome.userId === user?.id ? user.email : "your new address";
  const [title, text] = {
    accepted: ["Your address is changed", `From now on, sign in with ${address}. Your password is the same.`],
    halfway: [
      "One more link to open",
      "This address is confirmed. Now open the link that we sent to your other address. Until then, nothing changes.",
    ],
    refused: [
      "This link no longer works",
      "It was used already, has expired, or was replaced by a newer one. Your account shows which address you have now, and can send new links.",
    ],
  }[outcome.status] as [string, string];
  return (
    <AccountLayout title={title}>
      <p role="status">{text}</p>
      <ButtonLink variant={outcome.status === "halfway" ? "secondary" : "primary"} href={ACCOUNT}>
        Go to your account
      </ButtonLink>
    </AccountLayout>
  );
}
