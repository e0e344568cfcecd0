import { type ReactNode, useState } from "react";
import { Redirect } from "wouter";
import { environment } from "../backend/environment.ts";
import { OutsideLink } from "../ui/outside-link.tsx";
import { mailSignUpLink } from "./auth-mail.ts";
import { destinationIn, HOME } from "./destination.ts";
import { MailLinkPage } from "./mail-link-page.tsx";
import { ResumeNotice } from "./resume-notice.tsx";
import { useUser } from "./session.ts";

/** Takes no password: Auth would keep the one of whoever registered the address first, a stranger included. */
export default function SignUpPage(): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const [hasAsked, setAsked] = useState(false);
  // Opening the link signs this tab in too, but the sign-up goes on in the other one.
  if (useUser() && !hasAsked) return <Redirect to={destination ?? HOME} replace />;

  function send(email: string): Promise<void> {
    setAsked(true);
    return mailSignUpLink(email, destination);
  }

  return (
    <MailLinkPage
      title="Create your account"
      description="We will email you a link to confirm your address. Then you choose a password."
      submitLabel="Create account"
      sentText={(email) => <>We sent a link to {email}. Open it to confirm your address and choose a password.</>}
      smallPrint={<Agreement />}
      send={send}
    >
      <ResumeNotice destination={destination} />
    </MailLinkPage>
  );
}

function Agreement(): ReactNode {
  const { terms, privacy } = environment.links;
  if (!terms && !privacy) return null;
  return (
    <p className="muted">
      By creating an account, you agree to our <OutsideLink href={terms}>Terms</OutsideLink>
      {terms && privacy && " and "}
      <OutsideLink href={privacy}>Privacy Policy</OutsideLink>.
    </p>
  );
}
