import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkAppearance, openPageAs } from "../support/browser.ts";
import { kustomizer } from "../support/cli.ts";
import { readWith, startPartner } from "../support/partners.ts";
import { stack } from "../support/stack.ts";
import { addMember, connectedStore } from "../support/stores.ts";
import { uniqueName } from "../support/unique.ts";
import { follow, see } from "./journeys.ts";

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" width="128" height="128" viewBox="0 0 8 8"><circle cx="4" cy="4" r="3" fill="teal"/></svg>';

test("an owner approves, rejects, connects and disconnects partners, and sees what fails", async () => {
  const logo = join(stack.dataDir, `${uniqueName("logo")}.svg`);
  await writeFile(logo, LOGO);
  const [store, search, reviews] = await Promise.all([
    connectedStore(),
    startPartner({ auth: "hmac", syncs: true, permission: "READ_WRITE" }),
    startPartner({ connect: "token", name: `<b>Reviews</b> & ${uniqueName("W".repeat(40))}` }),
  ]);
  const { domain, owner } = store;
  await kustomizer(["partner", "update", search.id, "--logo", logo]);
  await Promise.all([search.example.connect(domain), reviews.example.connect(domain)]);
  const page = await openPageAs(owner);
  await follow(page, "Integrations");
  const row = (section: string, { name }) =>
    page.getByRole("region", { name: section }).getByRole("listitem").filter({ hasText: name });
  const press = (section: string, partner, name: string) =>
    row(section, partner).getByRole("button", { name, exact: true }).press("Enter");

  const content = `the content of ${store.shop.name} (${domain})`;
  await row("Requests", search).getByText(`Will be able to read and change ${content}. Will get a copy`).waitFor();
  await row("Requests", reviews).getByText(`Will have no access to ${content}.`).waitFor();
  const picture = row("Requests", search).locator("img");
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(128);
  await checkAppearance(page, "integrations-requests");

  await press("Requests", search, "Approve");
  await row("Connected", search).waitFor();
  await expect.poll(() => page.locator(":focus").innerText()).toBe(search.name);
  await expect.poll(() => search.tokenFor(store)).toBeDefined();
  const token = search.tokenFor(store);
  expect((await readWith(token, domain)).status).toBe(200);

  reviews.overrides.disconnect = reviews.overrides.connect = () => new Response(null, { status: 503 });
  await press("Requests", reviews, "Reject");
  await row("Available", reviews).getByText("The app has no access, but has not been told yet").waitFor();
  await press("Available", reviews, "Connect");
  await row("Available", reviews).getByRole("alert").getByText("answered with status 503.").waitFor();
  await checkAppearance(page, "integrations-failing");
  reviews.overrides.disconnect = reviews.overrides.connect = undefined;
  await press("Available", reviews, "Connect");
  await row("Connected", reviews).waitFor();

  await press("Connected", search, "Disconnect");
  await page.getByRole("alertdialog").getByRole("button", { name: "Disconnect" }).click();
  await row("Available", search).getByText("Disconnected").waitFor();
  expect((await readWith(token, domain)).status).toBe(401);

  // A partner may answer first, and complete the handshake later.
  search.overrides.connect = () => Response.json({ success: true });
  await press("Available", search, "Connect");
  await row("Available", search).getByText("Waiting for the app").waitFor();
  await checkAppearance(page, "integrations-waiting");
  await search.send("verify", search.received.at(-1).body);
  await row("Connected", search).waitFor();
});

test("a reader is told who manages integrations", async () => {
  const { domain } = await connectedStore();
  const page = await openPageAs(await addMember(domain, "reader"), `/app/integrations?store=${domain}`);
  await see(page, "Only this store's owner and admins can see and change its integrations.");
});
