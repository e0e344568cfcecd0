import type { User } from "@supabase/auth-js";
import { useSyncExternalStore } from "react";
import { auth } from "../backend/auth.ts";
import { queryClient } from "../backend/queries.ts";

/** Why a tab is signed out. It is "unasked" if the session expired, or was ended elsewhere. */
export type Ending = "unasked" | "here" | "everywhere" | "deleted";

let ending: Ending | undefined;
let current: User | null | undefined;
let lastId: string | undefined;
const listeners = new Set<() => void>();

auth.onAuthStateChange((event, session) => {
  if (event === "SIGNED_OUT") ending ??= "unasked";
  else if (session && !current) ending = undefined;
  // What one account has read is never shown to the next.
  if (current && current.id !== session?.user.id) queryClient.clear();
  current = session?.user ?? null;
  lastId = current?.id ?? lastId;
  for (const listener of listeners) listener();
});

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Null for a visitor, and undefined until that is known. Follows a sign-in or sign-out in another tab. */
export function useUser(): User | null | undefined {
  return useSyncExternalStore(subscribe, () => current);
}

/** Ends this browser's session, even while Auth cannot be reached. */
export async function signOut(why: Ending): Promise<void> {
  ending = why;
  await auth.signOut({ scope: "local" });
}

/** Whoever was last signed in, since this tab was loaded. */
export function lastUserId(): string | undefined {
  return lastId;
}

export function lastEnding(): Ending | undefined {
  return ending;
}
