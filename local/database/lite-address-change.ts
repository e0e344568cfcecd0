// Lite changes an account's address on the word of the old mailbox alone. Hosted Auth asks both.
import type { EmailDriver, EmailMessage } from "@supabase/lite";
import type pg from "pg";

interface PendingChange {
  new_email: string;
  old_token: string;
  new_token: string;
}

const PENDING = `
  select email_change as new_email, email_change_token_current as old_token, email_change_token_new as new_token
  from auth.users where email_change_token_current <> '' and email_change_token_new <> ''`;

const UNKNOWN_TOKEN = "spent";

export const HALF_CONFIRMED = "That link is accepted. Now open the one that was sent to the other address.";

export class AddressChanges {
  /** Mails to old addresses, by their tokens, until the new address has its copy. */
  readonly #uncopied = new Map<string, EmailMessage>();
  readonly #opened = new Set<string>();
  readonly #pool: pg.Pool;
  readonly #email: EmailDriver;

  constructor(pool: pg.Pool, email: EmailDriver) {
    this.#pool = pool;
    this.#email = email;
  }

  notice(mail: EmailMessage): void {
    const token = mail.text?.match(/token_hash=(\w+)&type=email_change/)?.[1];
    if (token) this.#uncopied.set(token, mail);
  }

  /** Lite makes a token for the new address, and never sends it. Hosted Auth sends the same mail with that token. */
  async mailNewAddresses(): Promise<void> {
    for (const change of (await this.#pool.query<PendingChange>(PENDING)).rows) {
      const mail = this.#uncopied.get(change.old_token);
      if (!mail) continue;
      this.#uncopied.delete(change.old_token);
      const [text, html] = [mail.text, mail.html].map((part) => part?.replaceAll(change.old_token, change.new_token));
      await this.#email.send({ ...mail, to: change.new_email, text, html });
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
    if (this.#opened.has(token)) return UNKNOWN_TOKEN;
    this.#opened.add(token);
    return this.#opened.has(change.old_token) && this.#opened.has(change.new_token) ? change.old_token : null;
  }
}
