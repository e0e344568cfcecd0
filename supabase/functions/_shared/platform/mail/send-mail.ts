import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { withDeadline } from "../runtime/deadline.ts";
import { logFailure } from "../runtime/log.ts";
import { settings } from "../settings/settings.ts";

/** A person is waiting for the answer. */
const DEADLINE_MS = 8000;

/** Plain text, so that no mail program reads a user's words as markup. */
export interface Mail {
  /** For one that may be sent again, so that a mailbox can tell a repeat. */
  id?: string;
  to: string;
  subject: string;
  text: string;
}

/** Never throws: a failure is logged, and the caller says that no mail went. */
export async function sendMail(mail: Mail): Promise<"sent" | "not_configured" | "failed"> {
  try {
    const url = settings.smtpUrl;
    if (!url) return "not_configured";
    await withDeadline(DEADLINE_MS, (signal) => deliver(url, mail, signal));
    return "sent";
  } catch (error) {
    logFailure("mail", error);
    return "failed";
  }
}

async function deliver(url: string, { id, to, subject, text }: Mail, signal: AbortSignal): Promise<void> {
  const from = settings.mailFrom;
  const [{ createTransport }, server] = await Promise.all([import("nodemailer"), chooseServer(url)]);
  // As an object, the address is not parsed as a list.
  const message = {
    from,
    to: { name: "", address: to },
    subject,
    text,
    messageId: id && `<${id}@${new URL(settings.portalUrl).hostname}>`,
    signal,
  };
  await createTransport(server)
    .sendMail(message)
    .catch((error) => Promise.reject(signal.reason ?? error));
}

/**
 * Under Deno 2.1, nodemailer's TLS handshake never starts if the host has several addresses, as most do. So it is given
 * one, and the name to check the certificate against. STARTTLS does not have this fault.
 */
async function chooseServer(url: string): Promise<{ url: string; servername?: string }> {
  const server = new URL(url);
  const servername = server.hostname;
  if (server.protocol !== "smtps:" || isIP(servername.replace(/^\[|\]$/g, ""))) return { url };
  server.hostname = (await lookup(servername, { family: 4 })).address;
  return { url: server.href, servername };
}
