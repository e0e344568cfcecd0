import type { ReactNode } from "react";
import { Notice } from "../ui/notice.tsx";
import { type Ending, lastEnding } from "./session.ts";

const WORDS: Record<Ending, string> = {
  unasked: "Your session has expired, or you were signed out. Sign in to go on where you left off.",
  here: "You have signed out.",
  everywhere: "You have signed out on all your devices.",
  deleted: "Your account is deleted.",
};

/** Says why a tab that had a session is asked to sign in. */
export function SignedOutNotice(): ReactNode {
  const ending = lastEnding();
  return ending && <Notice tone={ending === "unasked" ? "warning" : "success"}>{WORDS[ending]}</Notice>;
}
