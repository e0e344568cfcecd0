import { type ReactNode, useState } from "react";
import { Redirect } from "wouter";
import { auth } from "../backend/auth.ts";
import { orThrow } from "./auth-failure.ts";
import { destinationIn, HOME, ONBOARDING } from "./destination.ts";
import { MailLinkPage } from "./mail-link-page.tsx";
import { ResumeNotice } from "./resume-notice.tsx";
import { useUser } from "./session.ts";

/** Takes no password: Auth would keep the one of whoever registered the address first, a stranger included. */
export default function SignUpPage(): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const [hasAsked, setAsked] = useState(false);
  // Opening the link signs this tab in too, but the sign-up goes on in the other one.
  if (useUser() && !hasAsked) return <Redirect to={destination ?? HOME} replace />;

  function send(email: string, emailRedirectTo: string): Promise<void> {
    setAsked(true);
    return orThrow(auth.signInWithOtp({ email, options: { emailRedirectTo } }));
  }

  return (
    <MailLinkPage
      title="Create your account"
      description="We will email you a link to confirm your address. Then you choose a password."
      submitLabel="Create account"
      sentText={(email) => <>We sent a link to {email}. Open it to confirm your address and choose a password.</>}
      defaultDestination={ONBOARDING}
      send={send}
    >
      <ResumeNotice destination={destination} />
    </MailLinkPage>
  );
}
