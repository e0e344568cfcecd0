import type { Page } from "playwright-core";
import { openPageAs } from "../support/browser.ts";
import { asFields, bareStore, pageHandle } from "../support/content.ts";
import { shopify, sql } from "../support/stack.ts";
import { press } from "./journeys.ts";

export function contentAddress(store: string, place: Record<string, string> = {}) {
  return `/app/content?${new URLSearchParams({ store, ...place })}`;
}

/** A hidden page that is open in the portal, and the means to change it in Shopify's admin. */
export async function openHome(layout = "[1]") {
  const handle = pageHandle("home");
  const store = await bareStore();
  await store.save("home", { fields: asFields({ title: "Home", layout }) });
  const page = await openPageAs(store.owner, contentAddress(store.domain, handle));
  await field(page, "Layout").waitFor();
  const meanwhile = (edit: object) => shopify.saveMetaobject(store.shop, { ...handle, ...edit });
  return { ...store, page, meanwhile, home: () => stored(store.shop, "home") };
}

export function field(page: Page, name: string) {
  return page.getByRole("textbox", { name, exact: true });
}

/** The hint and the error beside a field. */
export async function notesOf(page: Page, name: string) {
  return page.locator(`[id="${await field(page, name).getAttribute("aria-describedby")}"]`).textContent();
}

/** The text in a code editor, if it is short enough to be drawn whole. */
export async function codeIn(page: Page, name: string) {
  await field(page, name).waitFor();
  return (await field(page, name).locator(".cm-line").allTextContents()).join("\n");
}

export async function typeCode(page: Page, name: string, text: string) {
  await field(page, name).press("ControlOrMeta+a");
  await (text ? page.keyboard.insertText(text) : page.keyboard.press("Delete"));
}

export function dialogOf(page: Page) {
  return page.getByRole("dialog").or(page.getByRole("alertdialog")).and(page.locator(".dialog"));
}

export function answer(page: Page, name: string) {
  return dialogOf(page).getByRole("button", { name, exact: true }).click();
}

/** Waits until nothing is left unsaved, and the page has been read again. */
export async function settled(page: Page) {
  await page.getByText("Unsaved changes").waitFor({ state: "hidden" });
  await page.locator(".spinner").first().waitFor({ state: "hidden" });
}

export async function save(page: Page) {
  await press(page, "Save");
  await settled(page);
}

/** Makes the owner's licence an expired one, or with null renews it for good. */
export function endLicence(owner: { email: string }, at: Date | null = new Date(0)) {
  return sql`update licenses set expires_at = ${at} where user_id = (select id from users where email = ${owner.email})`;
}

/** An entry as Shopify holds it, with its values by key. */
export async function stored(shop, handle: string) {
  const entry = (await shopify.metaobjects(shop)).find((each) => each.handle === handle);
  return entry && { status: entry.status, ...Object.fromEntries(entry.values.map(({ key, value }) => [key, value])) };
}

/** The tab's stored drafts, as keys and texts. */
export function storedDrafts(page: Page) {
  return page.evaluate(() => Object.entries(sessionStorage).filter(([key]) => key.startsWith("kustomizer.draft")));
}
