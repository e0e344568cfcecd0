import { expect, test } from "vitest";
import { app, control, installedShop, newShop, origin } from "./own-simulator.ts";

const get = (path: string, cookie = "") => fetch(origin + path, { redirect: "manual", headers: { cookie } });

async function framed(path: string, cookie?: string) {
  const [, source] = (await (await get(path, cookie)).text()).match(/<iframe[^>]* src="([^"]+)"/);
  const url = new URL(source.replaceAll("&amp;", "&"));
  const claims = JSON.parse(Buffer.from(url.searchParams.get("id_token").split(".")[1], "base64url").toString());
  return { url, user: Number(claims.sub) };
}

test("a deep link's path replaces that of the app's URL, and its query is kept", async () => {
  const { domain } = await installedShop();
  const root = `/${domain}/admin/apps/${app.clientId}`;
  expect((await framed(root)).url.pathname).toBe("/shopify");
  const { url } = await framed(`${root}/shopify/content?type=%24app%3Apage&shop=other.myshopify.com`);
  expect(url.origin + url.pathname).toBe(`${app.url}/shopify/content`);
  expect(Object.fromEntries(url.searchParams)).toMatchObject({ type: "$app:page", shop: domain, embedded: "1" });
  expect((await get(`/${domain}/admin/apps/another-app`)).status).toBe(404);
});

test("a deep link opens as whoever last opened the app in that browser, or else as the account owner", async () => {
  const shop = await newShop({ staff: [{ email: "staff@brand.example" }] });
  const root = `/${shop.domain}/admin/apps/${app.clientId}`;
  for (const path of [root, `/${shop.domain}/admin/apps`]) {
    expect((await get(path)).headers.get("location")).toBe(`/${shop.domain}/admin`);
  }
  await control.issueToken(shop);
  const [owner, staff] = shop.staff;
  const opened = await get(`/${shop.domain}/admin/app?user=${staff.id}`);
  expect((await framed(root, opened.headers.get("set-cookie").split(";")[0])).user).toBe(staff.id);
  expect((await framed(root)).user).toBe(owner.id);
});

test("the storefront lists the published pages alone", async () => {
  const shop = await installedShop();
  await control.saveMetaobject(shop, [
    { type: "$app:page", handle: "live", fields: { title: "<b>Live</b>" }, status: "ACTIVE" },
    { type: "$app:page", handle: "hidden", fields: { title: "Hidden" } },
  ]);
  const page = await (await get(`/${shop.domain}`)).text();
  expect(page.match(/<li>.*?<\/li>/g)).toEqual(["<li>&lt;b&gt;Live&lt;/b&gt; <code>live</code></li>"]);
  expect((await get("/no-such-shop.myshopify.com")).status).toBe(404);
});
