import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { createUser } from "../support/accounts.ts";
import { withKey } from "../support/api-keys.ts";
import { checkAppearance, openPage } from "../support/browser.ts";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { asStaff, newShop, openApp } from "../support/embedded.ts";
import { readWith, startPartner } from "../support/partners.ts";
import { shopify, sql } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { storeTeam } from "../support/teams.ts";
import { uniqueEmail } from "../support/unique.ts";
import { addressOf, follow, openInAdmin, press, see } from "./journeys.ts";

/** In the admin's own navigation, outside the frame. */
function choose(admin: Page, name: string) {
  return admin.getByRole("navigation", { name: "App" }).getByRole("link", { name }).click();
}

test("a merchant who never makes an account publishes a page, invites a colleague and approves a partner", async () => {
  const [email, colleague] = [uniqueEmail("owner"), uniqueEmail("colleague")];
  const shop = await newShop({ email, displayName: "Atelier", definitions: [], staff: [{ email: colleague }] });
  const { domain } = shop;
  const { page, app } = await openInAdmin(shop);
  const sent: string[] = [];
  page.on("request", (request) => sent.push(request.url()));
  await see(app, "1 of 3 steps done");
  expect(await app.getByRole("main").innerText()).not.toMatch(/API key|account/i);
  await checkAppearance(app, "admin-first-visit");

  await follow(app, "Create a page");
  await app.getByRole("textbox", { name: "Title" }).fill("Summer sale");
  await app.getByRole("textbox", { name: "Title" }).press("Enter");
  await see(app, "Saved to Shopify.");
  await choose(page, "Dashboard");
  await see(app, "2 of 3 steps done");
  await checkAppearance(app, "admin-draft");
  await follow(app, "Open your draft");
  await press(app, "Publish");
  await see(app, "Published");
  expect(await shopify.metaobjects(shop)).toMatchObject([{ handle: "summer-sale", status: "ACTIVE" }]);

  await choose(page, "Team");
  await press(app, "Invite");
  expect(await app.getByRole("dialog", { name: "Invite someone to Atelier" }).innerText()).toContain(
    `Atelier (${domain})`,
  );
  await app.getByLabel("Email").fill(colleague);
  await app.getByLabel("Role").selectOption("Admin");
  await press(app, "Send invitation");
  await press(app, "Done");

  const { app: colleaguesApp } = await openInAdmin(shop, colleague);
  await see(colleaguesApp, `As an admin, by Account Owner (${email}).`);
  await checkAppearance(colleaguesApp, "admin-invitation");
  await press(colleaguesApp, "Accept invitation");
  await colleaguesApp.getByRole("region", { name: "Your pages" }).getByText("Summer sale").waitFor();

  const partner = await startPartner({ name: "Search" });
  await partner.example.connect(domain);
  await page.reload();
  const again = page.frameLocator("iframe");
  expect(await again.getByRole("row", { name: colleague }).innerText()).toMatch(
    /Staff Member.*Active\s+Account Owner/s,
  );
  await choose(page, "Dashboard");
  await again.getByText("An app asks to connect to Atelier").waitFor();
  await again.getByRole("table", { name: "Recent changes" }).getByText("Published").waitFor();
  expect(await again.getByText("Set-up guide").count()).toBe(0);
  await again.getByRole("link", { name: "Review" }).click();
  await again.getByRole("region", { name: "Requests" }).getByRole("button", { name: "Approve" }).click();
  await expect.poll(() => partner.tokenFor({ domain })).toBeDefined();
  expect((await readWith(partner.tokenFor({ domain }), domain)).status).toBe(200);

  expect(await sql`select from auth.users where email in (${email}, ${colleague})`).toEqual([]);
  expect(sent.filter((url) => url.includes("/auth/v1/"))).toEqual([]);
  expect((await page.context().cookies()).filter(({ name }) => !name.includes("simulator"))).toEqual([]);
});

test("every page of the portal about a store works inside the admin", async () => {
  const shop = await newShop({ displayName: "Atelier" });
  await openApp(shop);
  const { domain } = shop;
  const fields = [{ key: "title", value: "Summer sale" }];
  const change = { domain, handle: { type: "$app:page", handle: "sale" }, fields, status: "ACTIVE" };
  await call("kustomizer_shopify_metaobject_upsert", change, await asStaff(shop));
  await kustomizer(["credits", "grant", domain, "40"]);
  const { page, app } = await openInAdmin(shop);
  await see(app, "Recent changes");
  await checkAppearance(app, "admin-dashboard");
  for (const [name, text] of Object.entries({
    Content: "Types of content",
    Team: "Members",
    Integrations: /^(No integrations yet|Available)$/,
    Settings: "Licence",
  })) {
    await choose(page, name);
    await see(app, text);
    expect(app.url()).toContain(domain);
    await checkAppearance(app, `admin-${name.toLowerCase()}`);
  }

  await follow(app, "Activity");
  await see(app, /^Content published/);
  await follow(app, "Credits");
  await see(app, "40 credits");
  await follow(app, "Domains");
  await press(app, "Add a domain");
  await app.getByLabel("Domain", { exact: true }).fill("localhost");
  await press(app, "Add");
  await app.getByRole("row", { name: "localhost" }).waitFor();
  await follow(app, "API keys");
  await press(app, "Create key");
  await app.getByLabel("Name", { exact: true }).fill("Build");
  await checkAppearance(app, "admin-key");
  await press(app, "Create");
  const key = withKey(await app.getByLabel("API key", { exact: true }).inputValue());
  expect((await call("kustomizer_auth", { domain: "localhost" }, key)).body.domain).toBe(domain);

  // The frame alone, without the parameters that the admin gave it.
  await app.evaluate(() => location.reload());
  await app.getByLabel("API key", { exact: true }).waitFor({ state: "hidden" });
  await app.getByRole("table", { name: "API keys" }).getByText("Build").first().waitFor();
  expect(addressOf(app)).toBe(`/shopify/stores/${domain}/api-keys`);
});

test("a partner's link to the portal can be answered in the admin, by someone with no account", async () => {
  const shop = await newShop();
  await openApp(shop);
  const partner = await startPartner();
  await partner.example.connect(shop.domain);
  const page = await openPage(`/app/integrations?store=${shop.domain}`);
  await checkAppearance(page, "sign-in-from-partner");
  await follow(page, "Open in Shopify admin");
  await page.frameLocator("iframe").getByRole("button", { name: "Approve" }).click();
  await expect.poll(() => partner.statusOf(shop)).toBe("active");
});

test("an ID token that expires on its way is replaced, and the change is made once", async () => {
  const shop = await newShop();
  const { page, app } = await openInAdmin(shop);
  await choose(page, "Settings");
  await page.route(
    "**/store_rename",
    (route) => route.continue({ headers: { ...route.request().headers(), authorization: `Bearer ${stale}` } }),
    { times: 1 },
  );
  const stale = `${await shopify.idToken(shop)}x`;
  await press(app, "Rename");
  await app.getByLabel("Name", { exact: true }).fill("Outlet");
  await press(app, "Save");
  await app.getByRole("heading", { name: "Outlet" }).waitFor();
  await expect.poll(() => app.getByText("Store renamed").count()).toBe(1);
});

test("a token that Shopify stops accepting is replaced without leaving the admin", async () => {
  const shop = await newShop();
  const { page, app } = await openInAdmin(shop);
  await see(app, "Set-up guide");
  await shopify.expireAccessTokens(shop);
  await shopify.expireRefreshTokens(shop);
  await choose(page, "Content");
  await see(app, "This store needs reconnecting");
  await checkAppearance(app, "admin-reconnect");
  await press(app, "Reconnect");
  await see(app, "Types of content");
});

test("staff see a store that its owner disconnected as such, and lose the app when they leave", async () => {
  const email = uniqueEmail("staff");
  const team = await storeTeam({ shop: { staff: [{ email }] } });
  await team.join("admin", await createUser({ email }));
  await team.send("store_disconnect", team.owner);
  const { page, app } = await openInAdmin(team.shop, email);
  await see(app, /Ask its owner to open this app/);
  expect(await app.getByRole("button", { name: "Reconnect" }).count()).toBe(0);

  await choose(page, "Team");
  await press(app, `Leave: ${email}`);
  await press(app, "Leave");
  await see(app, "You have no access yet");
  await team.invite(team.owner, email);
  await press(app, "Check again");
  await see(app, "Join the team");
});

test("after an outage and a retry, staff with no role are told to ask for an invitation", async () => {
  const email = uniqueEmail("staff");
  const { shop } = await connectedStore({ shop: { staff: [{ email }] } });
  await shopify.addFault(shop, { on: "token", kind: "gateway-error", times: "until-cleared" });
  const { app } = await openInAdmin(shop, email);
  await see(app, "Shopify did not answer properly. Try again in a moment.");
  await checkAppearance(app, "embedded-failure");

  await shopify.clearFaults(shop);
  await press(app, "Try again");
  await see(app, `You are not on this store's team. Ask its owner for an invitation to ${email}.`);
  expect(await app.getByRole("link").count()).toBe(0);
  await checkAppearance(app, "embedded-no-role");

  await see(await openPage(`/shopify?shop=${shop.domain}`), "Open Kustomizer from Apps in your Shopify admin.");
});
