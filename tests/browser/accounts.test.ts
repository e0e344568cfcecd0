import { expect, test } from "vitest";
import { checkAppearance, openPage, signIn } from "../support/browser.ts";
import { createUser } from "../support/users.ts";

test("a visitor signs in, and resumes the page that they asked for", async () => {
  const page = await openPage("/app/stores");
  await page.getByRole("heading", { name: "Sign in" }).waitFor();
  await checkAppearance(page, "sign-in");
  await signIn(page, await createUser());
  await page.getByRole("heading", { name: "Stores", exact: true }).waitFor();
  expect(new URL(page.url()).pathname).toBe("/app/stores");
  await checkAppearance(page, "stores-empty");
});
