import { CALLBACK_PATH } from "../../portal/hosting/paths.ts";
import {
  type Environment,
  SettingError,
  SettingReader,
} from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { databaseUrl, isLoopback } from "../target/database-url.ts";
import { DOCUMENTED_SETTINGS } from "../target/documented-settings.ts";
import { refOfApi, refOfDatabase } from "../target/project-ref.ts";
import type { Target } from "../target/target.ts";
import { type Finding, problem, warning } from "./finding.ts";

const OWN_SECRETS = ["SHOPIFY_OAUTH_FINALIZE_SECRET", "MAINTENANCE_SECRET", "KUSTOMIZER_SERVICE_KEY"];
const MIN_SECRET_LENGTH = 32;
const DEVELOPMENT_ONLY = ["SHOPIFY_ORIGIN_OVERRIDE", "PARTNER_ALLOW_LOOPBACK"];
const LIKE_OURS = /^(SHOPIFY|PORTAL|MAINTENANCE|RATE_LIMIT|ACTIVITY|SMTP|MAIL|SUPPORT|BILLING|PRIVACY|TERMS)_/i;
const BLOCKED_MAIL_PORTS = ["25", "587"];

/** Looks at the settings alone, and reaches nothing. */
export function checkSettings({ env, source }: Pick<Target, "env" | "source">): Finding[] {
  const errors = settingErrors(env);
  const fix = `Correct it in ${source}. .env.example describes it.`;
  const unusable = errors.map(({ message }) => problem(message, fix));
  const usable = Object.entries(env).filter(([name]) => !errors.some(({ setting }) => setting === name));
  const read = new SettingReader(Object.fromEntries(usable));
  const unknown = Object.keys(env)
    .filter((name) => LIKE_OURS.test(name) && !DOCUMENTED_SETTINGS.has(name))
    .map((name) => warning(`Nothing reads ${name}.`, "Check its spelling against .env.example."));
  return [...unusable, ...unknown, ...weakSecrets(read), ...disagreements(read, env), ...unfitForHosting(read)];
}

/** Reads every setting as the product does. */
function settingErrors(env: Environment): SettingError[] {
  const settings = new Settings(env);
  const readers = Object.values(Object.getOwnPropertyDescriptors(Settings.prototype)).map(
    ({ get }) =>
      () =>
        get?.call(settings),
  );
  const errors = new Map<string, SettingError>();
  for (const read of [...readers, () => databaseUrl(env)]) {
    try {
      read();
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      const isLeftOut = DOCUMENTED_SETTINGS.get(error.setting)?.optional && !env[error.setting]?.trim();
      if (!isLeftOut) errors.set(error.setting, error);
    }
  }
  return [...errors.values()];
}

function weakSecrets(read: SettingReader): Finding[] {
  const fix = "Make a new one with `openssl rand -hex 32`.";
  return OWN_SECRETS.flatMap((name) => {
    const secret = read.optional(name);
    if (!secret) return [];
    if (/[^ -~]/.test(secret)) return [problem(`${name} has characters that an HTTP header cannot carry.`, fix)];
    return secret.length < MIN_SECRET_LENGTH ? [warning(`${name} is under ${MIN_SECRET_LENGTH} characters.`, fix)] : [];
  });
}

function disagreements(read: SettingReader, env: Environment): Finding[] {
  const findings: Finding[] = [];
  const [api, database] = [refOfApi(env), refOfDatabase(env)];
  if (api && database && api !== database) {
    const message = `SUPABASE_URL is the project ${api}, and SUPABASE_DB_URL is the project ${database}.`;
    findings.push(problem(message, "Take both from the same project."));
  }
  if (read.optional("SMTP_URL") && !read.optional("MAIL_FROM")) {
    findings.push(problem("SMTP_URL is set, and MAIL_FROM is not.", "Set MAIL_FROM to the sender's address."));
  }
  const callback = read.optional("PORTAL_URL") && read.origin("PORTAL_URL") + CALLBACK_PATH;
  if (callback && (read.optional("SHOPIFY_OAUTH_REDIRECT_URI") ?? callback) !== callback) {
    const message = "SHOPIFY_OAUTH_REDIRECT_URI is not the portal's callback, so an install may lose its cookies.";
    findings.push(warning(message, `Set it to ${callback}, here and in the Shopify app.`));
  }
  const clientSecret = read.optional("SHOPIFY_APP_CLIENT_SECRET") ?? read.optional("SHOPIFY_API_SECRET");
  const webhookSecrets = [...read.list("SHOPIFY_WEBHOOK_SECRET"), ...read.list("SHOPIFY_WEBHOOK_SECRET_PREVIOUS")];
  if (clientSecret && webhookSecrets.length > 0 && !webhookSecrets.includes(clientSecret)) {
    const message = "SHOPIFY_WEBHOOK_SECRET is not the client secret, with which Shopify signs an app's webhooks.";
    findings.push(warning(message, "Give both the same value."));
  }
  return findings;
}

function unfitForHosting(read: SettingReader): Finding[] {
  const url = URL.parse(read.optional("SUPABASE_URL") ?? "");
  if (!url || isLoopback(url)) return [];
  const findings = [
    ...DEVELOPMENT_ONLY.filter((name) => !/^(false)?$/i.test(read.optional(name) ?? "")).map((name) =>
      problem(`${name} is for development only.`, "Unset it."),
    ),
    ...["SUPABASE_URL", "PORTAL_URL", "SHOPIFY_OAUTH_REDIRECT_URI"]
      .filter((name) => /^http:/i.test(read.optional(name) ?? ""))
      .map((name) => problem(`${name} is plain HTTP.`, "Use its https:// address.")),
  ];
  const smtp = URL.parse(read.optional("SMTP_URL") ?? "");
  if (smtp && BLOCKED_MAIL_PORTS.includes(smtp.port || (smtp.protocol === "smtp:" ? "587" : ""))) {
    findings.push(problem("SMTP_URL uses port 25 or 587, which Supabase blocks.", "Use smtps:// on port 465."));
  }
  return findings;
}
