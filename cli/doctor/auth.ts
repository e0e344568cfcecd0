import { z } from "zod";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import {
  differingFields,
  mailLimitField,
  NO_MAIL_SERVER,
  readAuthConfig,
  signInFields,
  templateFields,
} from "../deploy/auth-config.ts";
import { managementApi } from "../target/management-api.ts";
import type { Target } from "../target/target.ts";
import { progress } from "../terminal.ts";
import { type Finding, problem, warning } from "./finding.ts";
import { redeploy } from "./functions.ts";
import { type Probe, probe } from "./probe.ts";

/** The fields that anyone can see, and that `checkAuth` therefore reports. */
const PUBLIC_FIELDS = ["site_url", "external_email_enabled", "disable_signup", "mailer_autoconfirm"];

const authSettings = z.object({
  mailer_autoconfirm: z.boolean(),
  disable_signup: z.boolean(),
  external: z.object({ email: z.boolean() }),
});

/** What Auth shows without an access token. */
export async function checkAuth(target: Target): Promise<Finding[]> {
  const { status, json } = await probeAuth("settings");
  const { data } = authSettings.safeParse(json);
  if (!data) return [problem(`Auth answered ${status}.`, "Check SUPABASE_URL and SUPABASE_PUBLISHABLE_KEYS.")];
  const faults = [
    data.mailer_autoconfirm &&
      "Email confirmation is off, so anyone can sign up with an owner's address and take their stores.",
    data.disable_signup && "Sign-ups are off, so no merchant or invited member can make an account.",
    !data.external.email && "Auth's email provider is off, so nobody can sign in.",
  ].filter((fault) => fault !== false);
  return [...faults.map((fault) => problem(fault, redeploy(target))), ...(await checkSiteUrl(target))];
}

/** The rest of what `deploy` sets, which only the Management API shows. */
export async function checkAuthConfig(target: Target, projectRef: string | undefined): Promise<Finding[]> {
  if (target.kind === "local") return [];
  const api = projectRef && managementApi(projectRef);
  if (!api) {
    progress(
      `Auth's mail and password settings are not checked without ${projectRef ? "SUPABASE_ACCESS_TOKEN" : "--project-ref"}.`,
    );
    return [];
  }
  const config = await readAuthConfig(api);
  const wanted = {
    ...signInFields(config),
    ...(config.smtp_host && { ...mailLimitField(config), ...templateFields() }),
  };
  const differing = differingFields(wanted, config).filter((name) => !PUBLIC_FIELDS.includes(name));
  const findings: Finding[] =
    config.smtp_host || config.hook_send_email_enabled ? [] : [{ ...NO_MAIL_SERVER, level: "problem" }];
  if (differing.length === 0) return findings;
  return [...findings, warning(`Not as deploy sets them in Auth: ${differing.join(", ")}.`, redeploy(target))];
}

/** Auth sends whoever opens a bad link to its Site URL. */
async function checkSiteUrl(target: Target): Promise<Finding[]> {
  const { status, headers } = await probeAuth("verify?type=signup&token=doctor");
  const siteUrl = headers.get("location")?.replace(/\/*([?#].*)?$/, "");
  if (siteUrl === undefined) {
    return [warning(`Auth answered ${status} to a link, so its Site URL is not checked.`, "Run doctor again later.")];
  }
  if (URL.parse(siteUrl)?.href === new URL(settings.portalUrl).href) return [];
  return [problem(`Auth's Site URL is ${siteUrl}, and not PORTAL_URL. Mailed links may lead there.`, redeploy(target))];
}

function probeAuth(path: string): Promise<Probe> {
  return probe(`${settings.supabaseUrl}/auth/v1/${path}`, { headers: { apikey: settings.supabasePublishableKey } });
}
