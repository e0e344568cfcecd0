import type { ReactNode } from "react";
import { KustomizerError } from "../../../client/index.ts";
import { isEmbedded } from "../backend/host.ts";
import { Button } from "./button.tsx";
import { billingLink, SUPPORT_LINK } from "./help-links.tsx";
import { Notice } from "./notice.tsx";

interface ErrorNoticeProps {
  /** Null shows nothing. */
  error: Error | null;
  title?: string;
  onRetry?: () => void;
  retrying?: boolean;
  /** A way out that the caller knows of. */
  remedy?: ReactNode;
}

export function ErrorNotice({ error, title, onRetry, retrying, remedy }: ErrorNoticeProps): ReactNode {
  if (!error) return null;
  const failure = error instanceof KustomizerError ? error : undefined;
  const reference = (failure?.status ?? 0) >= 500 && failure?.requestId;
  const retry = onRetry && (
    <Button onClick={() => onRetry()} pending={retrying}>
      Try again
    </Button>
  );
  const needsSupport = reference || failure?.reason === "MEMBER_NOT_ACTIVE";
  const help =
    remedy ?? (failure?.reason === "LICENSE_EXPIRED" ? billingLink("Renew licence") : needsSupport && SUPPORT_LINK);
  return (
    <Notice
      tone="danger"
      title={title}
      actions={
        (retry || help) && (
          <>
            {retry}
            {help}
          </>
        )
      }
    >
      <p>{wordsFor(error)}</p>
      {reference && (
        <small>
          Reference for support: <span translate="no">{reference}</span>
        </small>
      )}
    </Notice>
  );
}

/** Some of the API's messages are written for programmers. */
function wordsFor(error: Error): string {
  switch (error instanceof KustomizerError && error.reason) {
    case "RATE_LIMIT_EXCEEDED":
      return "There have been too many requests. Try again in a minute.";
    case "SHOPIFY_THROTTLED":
      return "Shopify is limiting this shop's requests. Try again in a moment.";
    case "SHOPIFY_USER_ERRORS":
      return "Shopify refused these values, and nothing was saved.";
    case "ORGANIZATION_SLUG_TAKEN":
    case "ORGANIZATION_NOT_FOUND":
      return error.message.replace("slug", "short name");
    case "AUTHENTICATION_REQUIRED":
      return isEmbedded
        ? "Shopify did not confirm who you are. Try again, or open the app again."
        : "Your session has ended. Try again, or sign out and sign in.";
    default:
      return error.message;
  }
}
