import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "smol-toml";
import { z } from "zod";
import { PROJECT_ROOT, SUPABASE_DIR } from "../project-paths.ts";

const template = z.object({
  subject: z.string(),
  content_path: z.string().transform((path) => resolve(PROJECT_ROOT, path)),
});
const config = z.object({ auth: z.object({ email: z.object({ template: z.record(z.string(), template) }) }) });

/**
 * Auth's mails as config.toml declares them, by name, with absolute paths. The Management API takes each as
 * `mailer_subjects_<name>` and `mailer_templates_<name>_content`.
 */
export function authTemplates(): Record<string, z.infer<typeof template>> {
  return config.parse(parse(readFileSync(join(SUPABASE_DIR, "config.toml"), "utf8"))).auth.email.template;
}
