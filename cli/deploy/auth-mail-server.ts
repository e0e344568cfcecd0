import addressparser from "nodemailer/lib/addressparser";
import { parseConnectionUrl } from "nodemailer/lib/shared";
import { normalizeEmail } from "../../supabase/functions/_shared/api/email-address.ts";
import { SettingError } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { AuthFields } from "./auth-config.ts";

/** SMTP_URL and MAIL_FROM, read as the functions read them. Supabase takes no server without a user and a password. */
export function mailServerFields(): AuthFields | undefined {
  const { host, port, secure, auth } = parseConnectionUrl(settings.smtpUrl);
  if (!host || !auth?.user || !auth.pass) return undefined;
  const [sender] = addressparser(settings.mailFrom, { flatten: true });
  if (!sender || !normalizeEmail(sender.address)) throw new SettingError("MAIL_FROM", "must hold an email address");
  return {
    smtp_host: host,
    smtp_port: String(port ?? (secure ? 465 : 587)),
    smtp_user: auth.user,
    smtp_pass: auth.pass,
    smtp_admin_email: sender.address,
    smtp_sender_name: sender.name || sender.address,
  };
}
