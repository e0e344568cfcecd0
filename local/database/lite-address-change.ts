// Lite changes an account's address on the word of the old mailbox alone. Hosted Auth asks both.
import type { EmailDriver } from "@supabase/lite";
import type pg from "pg";

interface PendingChange {
  new_email: string;
  old_token: string;
  new_token: string;
}

const PENDING = `
  select email_change as new_email, email_change_token_current as old_token, email_change_token_new as new_token
  from auth.users where email_change_token_current <> '' and email_change_token_new <> ''`;

export const HALF_CONFIRMED = "That link is accepted. Now open the one that was sent to the other address.";

export class AddressChanges {
  readonly #mailed = new Set<string>();
  readonly #opened = new Set<string>();
  readonly #pool: pg.Pool;

  constructor(pool: pg.Pool) {
    this.#pool = pool;
  }

  /** Lite makes a token for the new address, and never sends it. */
  async mailNewAddresses(email: EmailDriver, apiUrl: string): Promise<void> {
    for (const { new_email: to, new_token: token } of (await this.#pool.query<PendingChange>(PENDING)).rows) {
      if (this.#mailed.has(token)) continue;
      this.#mailed.add(token);
      const link = `${apiUrl}/auth/v1/verify?${new URLSearchParams({ token, type: "email_change" })}`;
      await email.send({ to, subject: "Confirm your new address", text: `Open this link to confirm it: ${link}` });
    }
  }

  /** The token to hand Lite in place of this one, or null while the other mailbox has not answered. */
  async confirm(token: string): Promise<string | null> {
    const { rows } = await this.#pool.query<PendingChange>(
      `${PENDING} and $1 in (email_change_token_current, email_change_token_new)`,
      [token],
    );
    const [change] = rows;
    if (!change) return token;
    this.#opened.add(token);
    return this.#opened.has(change.old_token) && this.#opened.has(change.new_token) ? change.old_token : null;
  }
}
