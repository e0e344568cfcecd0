import type { User } from "@supabase/auth-js";
import { auth } from "../backend/auth.ts";
import { orThrow } from "./auth-failure.ts";

/** The user as Auth has them now. The session's copy knows nothing of what was done in another browser. */
export async function readUser(): Promise<User> {
  const reading = auth.getUser();
  await orThrow(reading);
  return (await reading).data.user as User;
}
