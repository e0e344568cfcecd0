import { useMutation } from "@tanstack/react-query";
import { type ReactNode, use, useState } from "react";
import { type UnspentLink, unspentLink } from "../backend/mailed-link.ts";
import { Button } from "../ui/button.tsx";
import { Form } from "../ui/form.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { AuthErrorNotice } from "./auth-error-notice.tsx";
import { arrival, spendLink } from "./link-outcome.ts";

const HEADINGS: Record<UnspentLink["type"], { title: string; description: string }> = {
  email: { title: "Confirm your address", description: "Then you choose a password." },
  recovery: { title: "Reset your password", description: "Continue to choose a new one." },
  email_change: { title: "Confirm your change of address", description: "Continue only if you asked for it." },
};

/** Waits for a press before it uses up a mailed link. Its children can then read `linkOutcome`. */
export function SpendLink({ children }: { children: ReactNode }): ReactNode {
  use(arrival);
  const [link] = useState(unspentLink);
  const spend = useMutation({ mutationFn: spendLink });
  if (!link || spend.isSuccess) return children;
  return (
    <AccountLayout {...HEADINGS[link.type]}>
      <Form onSubmit={() => spend.mutate(link)}>
        <AuthErrorNotice error={spend.error} />
        <Button type="submit" variant="primary" pending={spend.isPending}>
          Continue
        </Button>
      </Form>
    </AccountLayout>
  );
}
