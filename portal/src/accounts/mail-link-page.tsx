import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { Button } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { toast } from "../ui/toast.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { AuthErrorNotice } from "./auth-error-notice.tsx";
import { destinationIn, leadingTo } from "./destination.ts";

interface MailLinkPageProps {
  title: string;
  description: string;
  submitLabel: string;
  sentText(email: ReactNode): ReactNode;
  send(email: string, destination: string | undefined): Promise<void>;
  /** Under the button. */
  smallPrint?: ReactNode;
  children?: ReactNode;
}

/** Asks for an address, and mails it a link to choose a password. The link holds the page to resume, for any tab. */
export function MailLinkPage(props: MailLinkPageProps): ReactNode {
  const destination = destinationIn(location.search, location.origin);
  const [email, setEmail] = useState("");
  const [isSent, setSent] = useState(false);
  const mail = useMutation({ mutationFn: () => props.send(email.trim(), destination), onSuccess: () => setSent(true) });
  const footer = <Link href={leadingTo("/sign-in", destination)}>Sign in instead</Link>;

  if (isSent) {
    return (
      <AccountLayout title="Check your email" footer={footer}>
        <p role="status">{props.sentText(<strong translate="no">{email.trim()}</strong>)}</p>
        <AuthErrorNotice error={mail.error} />
        <div className="actions">
          <Button
            pending={mail.isPending}
            onClick={() =>
              mail.mutate(undefined, { onSuccess: () => toast("Sent. Use the link in the newest email.") })
            }
          >
            Send it again
          </Button>
          <Button variant="quiet" onClick={() => setSent(false)}>
            Use another address
          </Button>
        </div>
      </AccountLayout>
    );
  }
  return (
    <AccountLayout title={props.title} description={props.description} footer={footer}>
      {props.children}
      <Form onSubmit={mail.mutate}>
        <AuthErrorNotice error={mail.error} />
        <TextField label="Email" type="email" autoComplete="username" required value={email} onChange={setEmail} />
        <Button type="submit" variant="primary" pending={mail.isPending}>
          {props.submitLabel}
        </Button>
      </Form>
      {props.smallPrint}
    </AccountLayout>
  );
}
