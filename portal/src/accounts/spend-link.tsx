import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { auth } from "../backend/auth.ts";
import { Button } from "../ui/button.tsx";
import { Form } from "../ui/form.tsx";
import { AccountLayout } from "./account-layout.tsx";
import { orThrow } from "./auth-failure.ts";

interface SpendLinkProps {
  tokenHash: string;
  onSpent(outcome: "accepted" | "refused"): void;
}

/** Waits for a press before it uses up a mailed link. */
export function SpendLink({ tokenHash, onSpent }: SpendLinkProps): ReactNode {
  const spend = useMutation({
    async mutationFn(): Promise<"accepted" | "refused"> {
      const verifying = auth.verifyOtp({ token_hash: tokenHash, type: "email" });
      await orThrow(verifying, { except: "otp_expired" });
      return (await verifying).error ? "refused" : "accepted";
    },
    onSuccess(outcome) {
      history.replaceState(null, "", location.pathname + location.search);
      onSpent(outcome);
    },
  });

  return (
    <AccountLayout title="Confirm your address" description="Then you choose a password.">
      <Form onSubmit={spend.mutate} error={spend.error}>
        <Button type="submit" variant="primary" pending={spend.isPending}>
          Continue
        </Button>
      </Form>
    </AccountLayout>
  );
}
