import { expect, test } from "vitest";
import { withEnvironment } from "../../portal/hosting/environment.ts";
import { destinationIn, leadingTo } from "../../portal/src/accounts/destination.ts";
import { installErrorText } from "../../portal/src/installs/install-error-text.ts";
import { installOutcomeIn } from "../../portal/src/installs/install-outcome.ts";

const ORIGIN = "https://portal.example";

function resumed(next: string) {
  return destinationIn(new URL(leadingTo("/sign-in", next), ORIGIN).search, ORIGIN);
}

test.each(["/app/stores?shopify=connected&shop=a.myshopify.com", "/invite/abc", "/invite#abc"])(
  "%s is resumed",
  (next) => {
    expect(resumed(next)).toBe(next);
  },
);

test.each([
  "https://other.example/app",
  "//other.example/app",
  "/\\other.example/app",
  "/\t/other.example/app",
  "/app/..//other.example",
  "https://portal.example@other.example/app",
  "blob:https://portal.example/app",
  "javascript:/app/",
  "/api/shopify/install",
  "/application",
  "/sign-in",
  "http://[",
  "",
])("%j is not resumed", (next) => {
  expect(resumed(next)).toBeUndefined();
});

test("no words are taken from an install's address", () => {
  const outcome = installOutcomeIn(new URLSearchParams({ shopify: "error", shop: "Call 555", reason: "constructor" }));
  expect(outcome?.shop).toBeUndefined();
  expect(installErrorText(outcome?.reason)).toBe("Something went wrong. Start the install again.");
});

test("a setting stays data in the page", () => {
  const environment = { supabaseUrl: ORIGIN, supabasePublishableKey: "$&", publicShopifyInstallUrl: "</script><b>" };
  const page = withEnvironment("<head></head>", environment);
  expect(JSON.parse(/^<head><script[^>]*>([^<]*)<\/script><\/head>$/.exec(page)?.[1] ?? "")).toEqual(environment);
});
