import { readFileSync } from "node:fs";
import { z } from "zod";
import { authTemplates } from "../../local/mailbox/auth-templates.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { type Finding, warning } from "../doctor/finding.ts";
import type { ManagementApi } from "../target/management-api.ts";

export const AUTH_CONFIG_PATH = "/config/auth";
/** For the whole project. Auth's own 30 would not last the hour in which the old app's merchants are told to sign up. */
const MAILS_PER_HOUR = 300;

export const NO_MAIL_SERVER: Finding = warning(
  "Auth has no mail server. Supabase's own mails only your Supabase team, twice an hour, so no merchant can sign up.",
  "Set SMTP_URL, with a user and a password, and MAIL_FROM. Then run `kustomizer deploy`.",
);

const authConfig = z.looseObject({
  uri_allow_list: z.string().nullable(),
  rate_limit_email_sent: z.number().nullable(),
  smtp_host: z.string().nullable(),
});

export type AuthConfig = z.infer<typeof authConfig>;
/** By the Management API's names. */
export type AuthFields = Record<string, string | number | boolean>;

export async function readAuthConfig(api: ManagementApi): Promise<AuthConfig> {
  const { data } = authConfig.safeParse(await api("GET", AUTH_CONFIG_PATH));
  if (!data) throw new Error("Supabase's Management API did not answer with Auth's settings.");
  return data;
}

/** docs/deployment.md gives the reason for each. */
export function signInFields({ uri_allow_list }: AuthConfig): AuthFields {
  const redirects = uri_allow_list?.split(",").filter((url) => url.trim()) ?? [];
  const ours = `${settings.portalUrl}/**`;
  return {
    site_url: settings.portalUrl,
    uri_allow_list: (redirects.some((url) => url.trim() === ours) ? redirects : [...redirects, ours]).join(),
    external_email_enabled: true,
    disable_signup: false,
    mailer_autoconfirm: false,
    mailer_secure_email_change_enabled: true,
    security_update_password_require_current_password: true,
    security_update_password_require_reauthentication: true,
  };
}

/** Supabase refuses it unless Auth has a mail server. */
export function mailLimitField({ rate_limit_email_sent }: AuthConfig): AuthFields {
  return { rate_limit_email_sent: Math.max(rate_limit_email_sent ?? 0, MAILS_PER_HOUR) };
}

export function templateFields(): AuthFields {
  return Object.fromEntries(
    Object.entries(authTemplates()).flatMap(([name, { subject, content_path }]) => [
      [`mailer_subjects_${name}`, subject],
      [`mailer_templates_${name}_content`, readFileSync(content_path, "utf8")],
    ]),
  );
}

export function differingFields(wanted: AuthFields, config: AuthConfig): string[] {
  return Object.keys(wanted).filter((name) => wanted[name] !== config[name]);
}
