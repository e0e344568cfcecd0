import { mkdtempSync, rmSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { startSimulator } from "../../local/shopify/simulator.ts";
import { CONFIG_DEFINITION } from "../support/shop-presets.ts";
import { app, control, graphql, inbox, installedShop, newShop, origin, submit, upsert } from "./own-simulator.ts";

test("shops, tokens and entries survive a restart", async () => {
  const folder = mkdtempSync(join(tmpdir(), "simulator-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const options = { app, stateFile: join(folder, "shopify.json") };

  const first = await startSimulator(options);
  const before = new SimulatorControl(first.origin);
  const { domain } = await before.createShop({ name: "kept", definitions: [CONFIG_DEFINITION] });
  const access = (await before.issueToken(domain)).access_token;
  await upsert({ origin: first.origin, domain, access }, { title: "Kept" });
  await first.close();

  const second = await startSimulator(options);
  onTestFinished(() => second.close());
  const query = '{ metaobjectByHandle(handle: { type: "kustomizer_config", handle: "main" }) { fields { value } } }';
  expect((await graphql({ origin: second.origin, domain, access }, query)).text).toContain("Kept");
});

test("Uninstall sends its webhook again until it is accepted, with every digit of a large id", async () => {
  const shop = await installedShop({}, { largeId: true });
  inbox.refusals.push(503);
  await submit(`/${shop.domain}/admin/uninstall`);
  await expect.poll(() => inbox.received).toHaveLength(2);
  expect(inbox.received[1]).toEqual(inbox.received[0]);
  expect(String(Number(shop.id))).not.toBe(shop.id);
  expect(inbox.received[1].body).toContain(`"id":${shop.id},`);
  expect(await control.isInstalled(shop)).toBe(false);
});

test("the admin page shows an entry's text as text", async () => {
  const shop = await installedShop();
  await upsert(shop, { title: "<b>bold</b>" });
  expect(await (await fetch(`${origin}/${shop.domain}/admin`)).text()).toContain("&lt;b&gt;bold");
});

test("the App Store page leads to the app's install route", async () => {
  const answer = await submit("/install", { shop: " Brand " });
  expect(answer.headers.get("location")).toBe(`${app.url}/api/shopify/install?shop=brand.myshopify.com`);
});

test("a mistaken command names its cause", async () => {
  await expect(control.getShop("missing")).rejects.toThrow('There is no shop "missing"');
  await expect(control.configure(await newShop(), { status: "gone" })).rejects.toThrow("status");
});

test("requests that another site's page caused are refused", async () => {
  for (const headers of [{ origin: "https://other.example" }, { "sec-fetch-site": "cross-site" }]) {
    expect((await fetch(`${origin}/_control/allTokens`, { method: "POST", headers, body: "{}" })).status).toBe(403);
  }
  const rebound = await new Promise((resolve) => get(origin, { headers: { host: "other.example" } }, resolve));
  expect(rebound.resume().statusCode).toBe(403);
});
