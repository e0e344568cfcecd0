import type { User } from "@supabase/auth-js";
import { useSyncExternalStore } from "react";
import { auth } from "../backend/auth.ts";
import { queryClient } from "../backend/queries.ts";

let current: User | null | undefined;
const listeners = new Set<() => void>();

auth.onAuthStateChange((_event, session) => {
  // What one account has read is never shown to the next.
  if (current && current.id !== session?.user.id) queryClient.clear();
  current = session?.user ?? null;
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
