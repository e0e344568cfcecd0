import { z } from "zod";
import { CALLBACK_PATH } from "../../portal/hosting/paths.ts";
import { hmacSha256 } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { VERSION } from "../../supabase/functions/_shared/platform/runtime/version.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Target } from "../target/target.ts";
import { type Finding, problem, warning } from "./finding.ts";
import { probe } from "./probe.ts";

const MEND_VERCEL = "Correct the Vercel project's environment, and deploy it again.";

const routesHealth = z.object({ supabase_url: z.string(), version: z.string() });

export async function checkRoutes(target: Target): Promise<Finding[]> {
  const { isOurs, status, message, json } = await probe(`${settings.portalUrl}/api/health`);
  if (!isOurs) {
    const fix = "Check PORTAL_URL, that the portal is deployed, and that Vercel's Deployment Protection is off for it.";
    return [problem(`${settings.portalUrl}/api/health answered ${status}, and not as the portal does.`, fix)];
  }
  if (status !== 200) return [problem(`The portal's routes say: ${message}`, MEND_VERCEL)];

  const findings: Finding[] = [];
  const { supabase_url, version } = routesHealth.parse(json);
  if (supabase_url !== settings.supabaseUrl) {
    findings.push(problem(`The portal's routes use another project, ${supabase_url}.`, MEND_VERCEL));
  }
  if (!(await knowsClientSecret())) {
    findings.push(
      problem(`The portal's SHOPIFY_APP_CLIENT_SECRET differs from the one in ${target.source}.`, MEND_VERCEL),
    );
  }
  if (version !== VERSION) {
    findings.push(
      warning(`The portal is version ${version}, and this is ${VERSION}.`, "Deploy both from one version."),
    );
  }
  // The local stack would build the portal in order to answer, and fills the page in from these same settings.
  if (
    target.kind === "hosted" &&
    !(await probe(`${settings.portalUrl}/`)).text.includes(JSON.stringify(supabase_url))
  ) {
    findings.push(problem("The portal's page was built without this project's SUPABASE_URL.", MEND_VERCEL));
  }
  return findings;
}

/** Sends a signed callback with no state cookie. It is refused either way, and the reason tells how far it got. */
async function knowsClientSecret(): Promise<boolean> {
  const query = `code=doctor&shop=doctor.myshopify.com&state=doctor&timestamp=${Math.floor(Date.now() / 1000)}`;
  const hmac = hmacSha256(settings.clientSecret, query).toString("hex");
  const { headers } = await probe(`${settings.portalUrl}${CALLBACK_PATH}?${query}&hmac=${hmac}`);
  return !headers.get("location")?.includes("INVALID_CALLBACK_HMAC");
}
