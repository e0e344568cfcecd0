import type { ReactNode } from "react";
import { auth } from "../backend/auth.ts";
import { orThrow } from "./auth-failure.ts";
import { HOME } from "./destination.ts";
import { MailLinkPage } from "./mail-link-page.tsx";

export default function ResetPasswordPage(): ReactNode {
  return (
    <MailLinkPage
      title="Reset your password"
      description="We will email you a link to choose a new one."
      submitLabel="Send the link"
      sentText={(email) => <>If {email} has an account, we have sent it a link to choose a new password.</>}
      defaultDestination={HOME}
      send={(email, redirectTo) => orThrow(auth.resetPasswordForEmail(email, { redirectTo }))}
    />
  );
}
