import { Hono } from "hono";
import { html } from "hono/html";
import type { WebApp } from "../network/gateway.ts";
import type { Mail, Mailbox } from "./mailbox.ts";

type Markup = ReturnType<typeof html>;

const PAGE_SIZE = 100;

/** Shows only the text of a mail, escaped: the page shares its origin with the portal. */
export function mailboxSite(mailbox: Mailbox): WebApp {
  return new Hono({ strict: false })
    .use(async (context, next) => {
      context.header("content-security-policy", "default-src 'none'; style-src 'unsafe-inline'");
      context.header("cache-control", "no-store");
      await next();
    })
    .get("/mailbox/messages", (context) => context.json({ messages: mailbox.messages(context.req.query("to")) }))
    .get("/mailbox", (context) => context.html(page(mailbox.messages(context.req.query("to")).slice(0, PAGE_SIZE))));
}

function page(messages: Mail[]): Markup {
  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>Mailbox</title>
      <style>
        :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
        main { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
        article { border: 1px solid #8886; border-radius: 8px; margin: 1rem 0; padding: 0 1rem; }
        pre { font: inherit; white-space: pre-wrap; }
      </style>
      <main>
        <h1>Mailbox</h1>
        <p>Mail sent by the local stack stops here, newest first. Reload to see more.</p>
        ${messages.length > 0 ? messages.map(article) : html`<p>No mail yet.</p>`}
      </main>
    </html>`;
}

function article(mail: Mail): Markup {
  return html`<article>
    <h2>${mail.subject}</h2>
    <p>To ${mail.to}, at <time>${mail.received_at}</time></p>
    <pre>${mail.text}</pre>
    ${mail.links.map((link) => html`<p><a href="${link}" rel="noreferrer">${link}</a></p>`)}
  </article>`;
}
