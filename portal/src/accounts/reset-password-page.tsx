import type { ReactNode } from "react";
import { mailResetLink } from "./auth-mail.ts";
import { MailLinkPage } from "./mail-link-page.tsx";

export default function ResetPasswordPage(): ReactNode {
  return (
    <MailLinkPage
      title="Reset your password"
      description="We will email you a link to choose a new one."
      submitLabel="Send the link"
      sentText={(email) => <>If {email} has an account, we have sent it a link to choose a new password.</>}
      send={mailResetLink}
    />
  );
}
