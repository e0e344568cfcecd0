import { withDeadline } from "../runtime/deadline.ts";
import { logFailure } from "../runtime/log.ts";
import { settings } from "../settings/settings.ts";

/** A person is waiting for the answer. */
const DEADLINE_MS = 8000;

/** Plain text, so that no mail program reads a user's words as markup. */
export interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Never throws: a failure is logged, and the caller says that no mail went. */
export async function sendMail(mail: Mail): Promise<"sent" | "not_configured" | "failed"> {
  try {
    const url = settings.smtpUrl;
    if (!url) return "not_configured";
    await withDeadline(DEADLINE_MS, (signal) => Promise.race([deliver(url, mail), whenAborted(signal)]));
    return "sent";
  } catch (error) {
    logFailure("mail", error);
    return "failed";
  }
}

async function deliver(url: string, { to, subject, text }: Mail): Promise<void> {
  const from = settings.mailFrom;
  const { createTransport } = await import("nodemailer");
  // These close the connection. Each covers one step, so a slow server could outlast them all.
  const timeouts = { connectionTimeout: DEADLINE_MS, greetingTimeout: DEADLINE_MS, socketTimeout: DEADLINE_MS };
  // As an object, the address is not parsed as a list.
  await createTransport({ url, ...timeouts }).sendMail({ from, to: { name: "", address: to }, subject, text });
}

function whenAborted(signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
}
