import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { z } from "zod";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { scopesToAskFor } from "../../supabase/functions/_shared/shopify/scopes.ts";
import { isLoopback } from "../target/database-url.ts";
import type { Target } from "../target/target.ts";
import { type Finding, warning } from "./finding.ts";

const FILE = "shopify.app.toml";

// What is missing or misshapen reads as empty, and so disagrees like any other wrong value.
const text = z.string().catch("");
const registration = z.object({
  client_id: text,
  application_url: text,
  access_scopes: z.object({ scopes: text }).catch({ scopes: "" }),
  auth: z.object({ redirect_urls: z.array(text) }).catch({ redirect_urls: [] }),
  webhooks: z
    .object({ api_version: text, subscriptions: z.array(z.object({ uri: text })).catch([]) })
    .catch({ api_version: "", subscriptions: [] }),
});

/** Holds the app's registration against the settings. The working directory's file comes before the package's own. */
export async function checkShopifyApp(target: Target): Promise<Finding[]> {
  // The simulator takes its addresses from the settings.
  if (target.kind === "local") return [];
  const path = existsSync(FILE) ? resolve(FILE) : join(PROJECT_ROOT, FILE);
  const fix = `Correct ${path} and run \`shopify app deploy\`, or correct the settings.`;
  try {
    const app = registration.parse(parse(await readFile(path, "utf8")));
    // Shopify cannot reach a project on this machine, so nobody registers one.
    if (!app.client_id && isLoopback(new URL(settings.supabaseUrl))) return [];
    return disagreements(app).map((message) => warning(`In ${FILE}, ${message}.`, fix));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return [warning(`${FILE} is not valid TOML at line ${error.line}.`, fix)];
  }
}

function disagreements(app: z.infer<typeof registration>): string[] {
  const { subscriptions, api_version } = app.webhooks;
  const functions = `${settings.supabaseUrl}/functions/v1/`;
  const scopes = app.access_scopes.scopes.split(/[\s,]+/).filter(Boolean);
  const strays = new Set(subscriptions.map(({ uri }) => uri).filter((uri) => !uri.startsWith(functions)));
  return [
    ...differs("client_id", app.client_id, settings.clientId),
    ...differs("application_url", app.application_url.replace(/\/$/, ""), `${settings.portalUrl}/shopify`),
    ...(app.auth.redirect_urls.includes(settings.redirectUri) ? [] : [`redirect_urls lacks ${settings.redirectUri}`]),
    ...differs("scopes", sorted(scopes), sorted(scopesToAskFor())),
    ...differs("api_version", api_version, settings.apiVersion),
    ...(subscriptions.length === 0 ? ["there are no webhooks"] : []),
    ...[...strays].map((uri) => `a webhook goes to "${uri}", which is not under ${functions}`),
  ];
}

function differs(key: string, actual: string, expected: string): string[] {
  return actual === expected ? [] : [`${key} is "${actual}", and the settings make it "${expected}"`];
}

function sorted(scopes: string[]): string {
  return [...new Set(scopes)].sort().join();
}
