import { html, raw } from "hono/html";
import type { Shop } from "../state/model.ts";

export type Markup = ReturnType<typeof html>;

const STYLE = `
  * { box-sizing: border-box }
  body { margin: 0; font: 15px/1.5 system-ui, sans-serif; color: #202223; background: #f1f2f4 }
  header { padding: .7rem 1.5rem; color: #e3e3e3; background: #1a1a1a }
  header a { margin-right: .75rem; color: #fff; font-weight: 600; text-decoration: none }
  main { max-width: 60rem; margin: 1.5rem auto; padding: 0 1rem }
  section { margin: 1rem 0; padding: 1.25rem; background: #fff; border: 1px solid #ddd; border-radius: .75rem }
  h1 { font-size: 1.4rem } h2 { margin-top: 0; font-size: 1.05rem }
  form { display: flex; flex-wrap: wrap; gap: .75rem; align-items: end; margin-top: .75rem }
  label { display: grid; gap: .2rem }
  input, select, button { padding: .45rem .8rem; font: inherit; border: 1px solid #8a8a8a; border-radius: .5rem }
  button { color: #fff; background: #303030; cursor: pointer }
  button.secondary { color: #202223; background: #fff }
  table { width: 100%; border-collapse: collapse }
  th, td { padding: .4rem .6rem .4rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid #eee }
  td { overflow-wrap: anywhere }
`;

export function page(title: string, content: Markup): Markup {
  return documentOf(
    title,
    html`<header><a href="/">Shopify simulator</a> This is not Shopify. Nothing here touches a real store.</header>
      <main><h1>${title}</h1>${content}</main>`,
  );
}

export function documentOf(title: string, body: Markup, style = ""): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Shopify simulator</title>
        <link rel="icon" href="data:," />
        <style>${raw(STYLE + style)}</style>
      </head>
      <body>${body}</body>
    </html>`;
}

export function staffPicker(shop: Shop): Markup {
  const options = shop.staff.map(
    ({ id, email, accountOwner }) =>
      html`<option value="${id}">${email}${accountOwner ? " (account owner)" : ""}</option>`,
  );
  return html`<label>Staff member <select name="user">${options}</select></label>`;
}
