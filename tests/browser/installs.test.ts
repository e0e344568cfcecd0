import { expect, test } from "vitest";
import { installErrorText } from "../../portal/src/installs/install-error-text.ts";
import { INSTALL_ERRORS } from "../../supabase/functions/_shared/api/installs/install-errors.ts";
import { createUser } from "../support/accounts.ts";
import { checkAppearance, openPage, openPageAs } from "../support/browser.ts";
import { insertLegacyShop } from "../support/legacy.ts";
import { shopify, sql, stack } from "../support/stack.ts";
import { finalize } from "../support/stores.ts";
import { uniqueEmail, uniqueName, uniqueShop } from "../support/unique.ts";
import { addressOf, choosePassword, follow, installFromListing, press, requestLink, see, signUp } from "./journeys.ts";

/** A simulated shop is called by its handle, unless it is given a name. */
const nameOf = (shop: string) => shop.replace(".myshopify.com", "");
const SHOPIFY = stack.env.SHOPIFY_ORIGIN_OVERRIDE;

test("a merchant signs up, installs, edits content, uninstalls and reconnects", async () => {
  const shop = uniqueShop();
  const first = await openPage("/");
  await follow(first, "Create an account");
  await see(first, "Create your account");
  await checkAppearance(first, "sign-up");
  const page = await signUp(first, uniqueEmail());
  expect(addressOf(page)).toBe("/app/dashboard?onboarding=shopify");
  await see(page, "Connect your first store");
  expect(await page.locator("main input").count()).toBe(0);
  await checkAppearance(page, "onboarding");

  await follow(page, "Install on Shopify");
  await installFromListing(page, shop);
  await press(page, "Link this shop");
  await see(page, "Connected");

  await follow(page, "Edit content");
  await follow(page, "Page");
  await follow(page, "New entry");
  await page.getByRole("textbox", { name: "title" }).fill("Summer sale");
  await press(page, "Save");
  await see(page, "Saved to Shopify.");
  expect(await shopify.metaobjects(shop)).toMatchObject([
    { handle: "summer-sale", values: [{ key: "title", value: "Summer sale" }] },
  ]);

  await page.goto(`${SHOPIFY}/${shop}/admin`);
  await press(page, "Uninstall");
  await see(page, /accepted the webhook/);
  await page.goto("/app/stores");
  await see(page, "Disconnected");
  await follow(page, nameOf(shop));
  await see(page, "App uninstalled on Shopify");
  await checkAppearance(page, "store-disconnected");

  await follow(page, "Reconnect on Shopify");
  await press(page, "Install");
  await see(page, `${nameOf(shop)} is connected to Shopify`);
  await see(page, "Connected");
  await checkAppearance(page, "stores-connected");
  await follow(page, "Content");
  await follow(page, "Page");
  await follow(page, "Summer sale");
  expect(await page.getByRole("textbox", { name: "title" }).inputValue()).toBe("Summer sale");
});

test("an install that starts with no account is linked after signing up", async () => {
  const [shop, email] = [uniqueShop(), uniqueEmail()];
  const first = await openPage(`${SHOPIFY}/install`);
  await installFromListing(first, shop);
  await see(first, `Sign in or create an account in this browser, to link ${shop} to it.`);
  await checkAppearance(first, "sign-in-after-install");
  await follow(first, "Create an account");
  const page = await signUp(first, email);

  const prompt = page.getByRole("region", { name: "Link this shop to your account?" });
  expect(await prompt.innerText()).toContain(shop);
  await checkAppearance(page, "claim");
  await press(page, "Link this shop");
  await see(page, "Connected");
  expect(await page.getByRole("region", { name: "Details" }).innerText()).toContain(email);
});

test("a shop that is not the user's is left unlinked, and the link alone gives another browser nothing", async () => {
  const shop = uniqueShop();
  const page = await openPageAs(await createUser());
  await follow(page, "Install on Shopify");
  await installFromListing(page, shop);
  await see(page, "Link this shop to your account?");

  const other = await openPageAs(await createUser(), addressOf(page));
  await see(other, `${shop} is not linked to this account`);

  await press(page, "This is not my shop");
  await see(page, "Connect your first store");
  await page.reload();
  await see(page, "Connect your first store");
});

test("refreshing linked stores imports legacy shops, and says how each went", async () => {
  const user = await createUser();
  const page = await openPageAs(user);
  await press(page, "Refresh linked stores");
  await see(page, "No more stores are linked to your email address");

  const [working, tokenless, nameless] = ["working", "tokenless", "nameless"].map(
    (name) => `${uniqueName(name)}.example`,
  );
  const shop = await shopify.createShop({ name: uniqueShop() });
  const { access_token: accessToken } = await shopify.issueToken(shop, { kind: "non-expiring" });
  const ownerEmail = user.email;
  await insertLegacyShop({
    name: "Atelier",
    shopifyDomain: shop.domain,
    allowedDomains: [working],
    ownerEmail,
    accessToken,
  });
  await insertLegacyShop({ name: "Outlet", shopifyDomain: uniqueShop(), allowedDomains: [tokenless], ownerEmail });
  await insertLegacyShop({ shopifyDomain: null, allowedDomains: [nameless], ownerEmail });
  await press(page, "Refresh linked stores");
  await see(page, "2 linked stores refreshed");
  await see(page, `Connected with the access that was saved: ${working}`);
  await see(page, `No access was saved, so reconnect on Shopify: ${tokenless}`);
  await see(page, `Skipped for lack of a Shopify address, so install on Shopify: ${nameless}`);
  expect(await page.getByRole("row", { name: working }).innerText()).toContain("Connected");
  expect(await page.getByRole("row", { name: tokenless }).innerText()).toContain("Disconnected");
  await checkAppearance(page, "dashboard-synced");
});

test("each reason for a failed install has a sentence of its own", async () => {
  const page = await openPageAs(await createUser());
  const sentences = new Set<string>();
  for (const reason of [...INSTALL_ERRORS, "<b>NEWER_REASON</b>"]) {
    await page.goto(`/app/stores?${new URLSearchParams({ shopify: "error", reason })}`);
    const alert = await page.getByRole("alert").innerText();
    expect(alert).toContain(installErrorText(reason));
    expect(alert).not.toMatch(/[A-Z]_[A-Z]/);
    sentences.add(alert);
  }
  expect(sentences.size).toBe(INSTALL_ERRORS.length + 1);
  await checkAppearance(page, "install-error");
});

test("a visitor who withholds a permission learns why, without signing in", async () => {
  const page = await openPage(`/api/shopify/install?shop=${uniqueShop()}`);
  const consent = new URL(page.url());
  consent.searchParams.set("scope", "read_metaobjects");
  await page.goto(consent.href);
  await press(page, "Install");
  await see(page, installErrorText("SHOPIFY_SCOPES_MISSING"));
  expect(await page.getByRole("link", { name: "Install again" }).getAttribute("href")).toContain(
    "/api/shopify/install",
  );
});

test("a shop that was installed on a laptop is linked by confirming its own address on a phone", async () => {
  const email = uniqueEmail();
  const { domain } = await shopify.createShop({ name: uniqueShop(), email });
  const laptop = await openPage(`/api/shopify/install?shop=${domain}`);
  await press(laptop, "Install");
  await follow(laptop, "Create an account");
  const phone = await openPage(await requestLink(laptop, email, "Create account"));
  await press(phone, "Continue");
  await choosePassword(phone);
  await see(phone, `${domain} is linked to your account`);
  expect(await phone.getByRole("row", { name: domain }).innerText()).toMatch(/Connected\s+Owner/);
  expect(await phone.getByRole("main").innerText()).not.toContain("not linked");
  await checkAppearance(phone, "linked-by-address");
});

test("a store is found by address with no link at all, and a later one by refreshing, which says that it linked it", async () => {
  const user = await createUser();
  async function install() {
    const shop = await shopify.createShop({ name: uniqueShop(), email: user.email });
    await finalize({ shop: shop.domain, ...(await shopify.issueToken(shop)) });
    return shop.domain;
  }
  const legacy = uniqueShop();
  await insertLegacyShop({ shopifyDomain: legacy, allowedDomains: [], ownerEmail: user.email });
  const first = await install();
  const page = await openPageAs(user);
  await see(page, `${first} is linked to your account`);
  await page.getByRole("row", { name: first }).waitFor();
  expect(await page.getByRole("row", { name: legacy }).count()).toBe(0);

  const second = await install();
  await press(page, "Refresh linked stores");
  await see(page, `Linked to your account: ${second}`);
});

test("after an install by OAuth, a merchant with no account is offered the way into the admin", async () => {
  const page = await openPage(`/api/shopify/install?shop=${uniqueShop()}`);
  await press(page, "Install");
  await follow(page, "Open in Shopify admin");
  await page.frameLocator("iframe").getByRole("heading", { name: "Set-up guide" }).waitFor();
});

test("one refresh imports more legacy shops than one call takes", async () => {
  const user = await createUser();
  await sql`insert into shops (shopify_domain, owner_email) select ${uniqueName("many")} || n, ${user.email} from generate_series(1, 60) as n`;
  const page = await openPageAs(user, "/app/stores");
  await press(page, "Refresh linked stores");
  await see(page, "60 linked stores refreshed");
  await see(page, "1–25 of 60");
  expect(await page.getByRole("main").innerText()).not.toContain("Not reached yet");
});
