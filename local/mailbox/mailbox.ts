import type { EmailMessage } from "@supabase/lite";

export interface Mail {
  to: string;
  subject: string;
  text: string;
  html: string;
  /** The web addresses in the text, in order. */
  links: string[];
  received_at: string;
}

const CAPACITY = 2000;

/** Holds the latest mail in memory. Nothing is ever passed on. */
export class Mailbox {
  #newestFirst: Mail[] = [];

  async send({ to, subject, text = "", html = "" }: EmailMessage): Promise<void> {
    const links = [...new Set(text.match(/https?:\/\/[^\s<>"]*[^\s<>".,)\]]/g))];
    this.#newestFirst.unshift({ to, subject, text, html, links, received_at: new Date().toISOString() });
    this.#newestFirst.splice(CAPACITY);
  }

  /** Newest first; everyone's unless `to` is given. */
  messages(to?: string): Mail[] {
    const wanted = to?.trim().toLowerCase();
    return this.#newestFirst.filter((mail) => !wanted || mail.to.toLowerCase() === wanted);
  }
}
