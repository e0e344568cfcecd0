import { type UseQueryResult, useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Answer } from "../../backend/api.ts";
import { queryClient, useApiMutation } from "../../backend/queries.ts";
import { serverNow } from "../../backend/server-clock.ts";
import { Button } from "../../ui/button.tsx";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Notice } from "../../ui/notice.tsx";
import { toast } from "../../ui/toast.tsx";
import { AuthErrorNotice } from "../auth-error-notice.tsx";
import { mailAddressLinks } from "../auth-mail.ts";
import { readUser } from "../read-user.ts";

/** Auth keeps an unconfirmed address for good, though no link lasts longer than this. */
const LONGEST_LINK_MS = 24 * 3_600_000;

export function usePendingAddress(): UseQueryResult<string | null> {
  return useQuery({ queryKey: ["pending-address"], queryFn: readPendingAddress });
}

async function readPendingAddress(): Promise<string | null> {
  const { new_email, email_change_sent_at = "" } = await readUser();
  return new_email && serverNow() - Date.parse(email_change_sent_at) < LONGEST_LINK_MS ? new_email : null;
}

/** The change of address that waits, if one does, and what came of the last thing that was done about it. */
export function PendingAddress({ email }: { email: string }): ReactNode {
  const pending = usePendingAddress().data;
  const resend = useMutation({
    mutationFn: sendAgain,
    onSuccess: () => toast("Sent. Open both new links, even if you opened an earlier one."),
    onError: () => queryClient.invalidateQueries(),
  });
  const cancel = useApiMutation("account_email_change_cancel", {
    onSuccess: ({ cancelled }) => cancelled && toast("The change is cancelled, and its links no longer work."),
  });

  function forgetOutcomes(): void {
    resend.reset();
    cancel.reset();
  }

  const actions = pending && (
    <>
      <Button
        pending={resend.isPending}
        onClick={() => {
          forgetOutcomes();
          resend.mutate(pending);
        }}
      >
        Send the links again
      </Button>
      <Button
        pending={cancel.isPending}
        onClick={() => {
          forgetOutcomes();
          cancel.mutate({ new_email: pending });
        }}
      >
        Cancel the change
      </Button>
    </>
  );
  return (
    <>
      {pending && (
        <Notice title={`Waiting to change to ${pending}`} actions={actions}>
          We sent one link to {email} and another to {pending}. Your address changes once you have opened both.
        </Notice>
      )}
      <AuthErrorNotice error={resend.error} />
      <ErrorNotice error={cancel.error} />
      {cancel.isSuccess && !cancel.data.cancelled && (
        <Notice tone="warning">{whyNotCancelled(cancel.variables.new_email, cancel.data)}</Notice>
      )}
    </>
  );
}

/** Auth would begin a cancelled change anew, and would answer for a finished one that all is well. */
async function sendAgain(shown: string): Promise<void> {
  if ((await readPendingAddress()) !== shown) {
    throw new Error(`The change to ${shown} was no longer waiting, so nothing was sent.`);
  }
  await mailAddressLinks(shown);
}

function whyNotCancelled(shown: string, { email }: Answer<"account_email_change_cancel">): string {
  return email === shown
    ? `It was too late to cancel: your address is now ${email}.`
    : `The change to ${shown} was no longer waiting. You sign in with ${email}.`;
}
