import type { StackInfo } from "../../local/data-directory/find-stack.ts";
import { withConnection } from "../../local/database/postgres.ts";
import { createAccount, readMailbox } from "../../local/seed/accounts.ts";
import { stack } from "./stack.ts";
import { uniqueEmail, uniqueName } from "./unique.ts";

/** A signed-in user, made through Auth and the mailbox: `{ id, email, password, token }`. */
export async function createUser(options: { email?: string; confirmed?: boolean; on?: StackInfo } = {}) {
  const { email = uniqueEmail(), confirmed = true, on = stack } = options;
  const user = await createAccount(on, email, uniqueName("password"));
  if (!confirmed) {
    // Auth gives no token before confirmation, so the confirmation is taken back afterwards.
    await withConnection(on.db_url, (database) =>
      database.query("update auth.users set email_confirmed_at = null where id = $1", [user.id]),
    );
  }
  return user;
}

/** Newest first. */
export function mailTo(email: string, on: StackInfo = stack) {
  return readMailbox(on, email);
}
