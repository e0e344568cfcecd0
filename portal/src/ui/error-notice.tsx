import type { ReactNode } from "react";
import { KustomizerError } from "../../../client/index.ts";
import { Button } from "./button.tsx";
import { Notice } from "./notice.tsx";

interface ErrorNoticeProps {
  /** Null shows nothing. */
  error: Error | null;
  onRetry?: () => void;
  retrying?: boolean;
}

export function ErrorNotice({ error, onRetry, retrying }: ErrorNoticeProps): ReactNode {
  if (!error) return null;
  const reference = error instanceof KustomizerError && (error.status ?? 0) >= 500 && error.requestId;
  const retry = onRetry && (
    <Button onClick={() => onRetry()} pending={retrying}>
      Try again
    </Button>
  );
  return (
    <Notice tone="danger" actions={retry}>
      <p>{wordsFor(error)}</p>
      {reference && <small>Reference for support: {reference}</small>}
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
    case "AUTHENTICATION_REQUIRED":
      return "Your session has ended. Try again, or sign out and sign in.";
    default:
      return error.message;
  }
}
