import { type Finding, warning } from "../doctor/finding.ts";
import { messageOf } from "../errors.ts";
import { type ManagementApi, ManagementApiError } from "../target/management-api.ts";
import {
  AUTH_CONFIG_PATH,
  mailLimitField,
  NO_MAIL_SERVER,
  readAuthConfig,
  signInFields,
  templateFields,
} from "./auth-config.ts";
import { mailServerFields } from "./auth-mail-server.ts";
import type { Step } from "./supabase-steps.ts";

export const NO_TOKEN: Finding = warning(
  "Auth is left as it is, because only the Supabase CLI can read the token that `supabase login` saved.",
  "Export SUPABASE_ACCESS_TOKEN, and run `kustomizer deploy` again. A first deploy needs that.",
);

export function authStep(api: ManagementApi | undefined): Step {
  const server = mailServerFields();
  const templates = templateFields();
  const mail = server
    ? `mail limit, and mail server (${server.smtp_host})`
    : "and mail limit; SMTP_URL gives it no mail server, so it keeps the one it has";
  return {
    name: "auth",
    action: `set Auth's URLs, sign-up and confirmation rules, templates, ${mail}`,
    async run(): Promise<Finding[]> {
      if (!api) return [NO_TOKEN];
      const config = await readAuthConfig(api);
      const hasServer = Boolean(server ?? config.smtp_host);
      const fields = { ...signInFields(config), ...server, ...(hasServer && mailLimitField(config)) };
      await api("PATCH", AUTH_CONFIG_PATH, fields).catch((error) => {
        // A refusal may quote what was sent.
        throw server ? new Error(messageOf(error).replaceAll(String(server.smtp_pass), "***")) : error;
      });
      // Apart from the rest, since the Free plan refuses any request with a template while Auth has no mail server.
      await api("PATCH", AUTH_CONFIG_PATH, templates).catch((error) => {
        if (hasServer || !(error instanceof ManagementApiError) || error.status !== 400) throw error;
      });
      return hasServer ? [] : [NO_MAIL_SERVER];
    },
  };
}
