import { simpleParser } from "mailparser";
import { SMTPServer, type SMTPServerDataStream, type SMTPServerSession } from "smtp-server";
import { LOOPBACK, listenOnLoopback } from "../network/loopback.ts";
import type { Mailbox } from "./mailbox.ts";

export interface SmtpInbox {
  url: string;
  close(): Promise<void>;
}

export async function startSmtpInbox(mailbox: Mailbox): Promise<SmtpInbox> {
  async function receive(stream: SMTPServerDataStream, { envelope }: SMTPServerSession): Promise<void> {
    const { subject = "", text, html } = await simpleParser(stream);
    for (const { address } of envelope.rcptTo) await mailbox.send({ to: address, subject, text, html: html || "" });
  }

  const smtp = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, session, done) => void receive(stream, session).then(() => done(), done),
  });
  // A sender that hangs up midway has only lost its own message.
  smtp.on("error", () => {});
  const port = await listenOnLoopback(smtp.server);
  return { url: `smtp://${LOOPBACK}:${port}`, close: () => new Promise((resolve) => smtp.close(resolve)) };
}
