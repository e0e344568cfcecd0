import { randomBytes } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkSettings } from "../../cli/doctor/settings.ts";
import { DOCUMENTED_SETTINGS } from "../../cli/target/documented-settings.ts";
import { parseEnvFile } from "../../cli/target/env-file.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), "utf8");
const example = parseEnvFile(Buffer.from(read(".env.example")), ".env.example");
const [REF, OTHER_REF] = ["a".repeat(20), "b".repeat(20)];
const secret = randomBytes(32).toString("hex");
const filledIn = {
  ...Object.fromEntries(Object.keys(example).map((name) => [name, secret])),
  SUPABASE_URL: `https://${REF}.supabase.co`,
  SUPABASE_PUBLISHABLE_KEYS: `sb_publishable_${secret}`,
  SUPABASE_SECRET_KEYS: `sb_secret_${secret}`,
  SUPABASE_DB_URL: `postgresql://postgres.${REF}:p%40ss@pooler.example:5432/postgres`,
  PORTAL_URL: "https://portal.example/",
  SHOPIFY_OAUTH_REDIRECT_URI: "https://portal.example/api/shopify/callback",
  SHOPIFY_INSTALL_FALLBACK_URL: "https://apps.example/kustomizer",
};
const findings = (env: object) =>
  checkSettings({ env, source: ".env" }).map(({ level, message }) => `${level}: ${message}`);

test(".env.example and docs/configuration.md list exactly the settings that the code reads", () => {
  const names = new Set(["SUPABASE_DB_URL"]);
  const source = read("supabase/functions/_shared/platform/settings/settings.ts");
  for (const [, name] of source.matchAll(/"([A-Z]+_[A-Z_]+)"/g)) names.add(name);
  expect([...DOCUMENTED_SETTINGS.keys()].sort()).toEqual([...names].sort());
  expect([...names].filter((name) => !read("docs/configuration.md").includes(`\`${name}\``))).toEqual([]);

  const deployed = globSync("{supabase/functions,portal/api}/**/*.ts", { cwd: PROJECT_ROOT });
  expect(deployed.filter((path) => /process\.env|Deno\.env/.test(read(path)))).toEqual([
    "supabase/functions/_shared/platform/settings/settings.ts",
  ]);
});

test("the settings that it leaves blank are the required ones, and filling them in is enough", () => {
  const reported = findings(example).map((line) => /^problem: The setting (\w+) .*is not set/.exec(line)?.[1]);
  expect(reported.sort()).toEqual(Object.keys(example).sort());
  expect(findings(filledIn)).toEqual([]);
});

test("the values that it shows for optional settings are valid", () => {
  const uncommented = parseEnvFile(Buffer.from(read(".env.example").replace(/^# (?=[A-Z_]+=)/gm, "")), "");
  expect(findings({ ...uncommented, ...filledIn })).toEqual([]);
});

test.each([
  [
    { SUPABASE_DB_URL: `postgresql://postgres:p@db.${OTHER_REF}.supabase.co/postgres` },
    /^problem: .* is the project b/,
  ],
  [{ SUPABASE_DB_URL: "postgresql://postgres:p/ss@db.example/postgres" }, /^problem: .*percent-encoded/],
  [{ SUPABASE_DB_URL: "postgresql://postgres:100%@db.example/postgres" }, /^problem: .*percent-encoded/],
  [{ SHOPIFY_ORIGIN_OVERRIDE: "http://127.0.0.1:9000" }, /^problem: .*development only/],
  [{ PARTNER_ALLOW_LOOPBACK: "true" }, /^problem: .*development only/],
  [{ SMTP_URL: "smtps://mail.example:465" }, /^problem: .*MAIL_FROM is not/],
  [{ SMTP_URL: "smtp://mail.example:587", MAIL_FROM: "a@b.example" }, /^problem: .*Supabase blocks/],
  [{ SUPABASE_URL: `http://${REF}.supabase.co` }, /^problem: SUPABASE_URL is plain HTTP/],
  [{ MAINTENANCE_SECRET: `${secret}…` }, /^problem: .*HTTP header/],
  [{ MAINTENANCE_SECRET: "short" }, /^warning: .*under 32/],
  [{ SHOPIFY_WEBHOOK_SECRET: "other" }, /^warning: .*not the client secret/],
  [{ SHOPIFY_OAUTH_REDIRECT_URI: "https://other.example/callback" }, /^warning: .*not the portal's callback/],
])("a hosted project's mistake is found (%#)", (changes, finding) => {
  expect(findings({ ...filledIn, ...changes })).toEqual([expect.stringMatching(finding)]);
});

test("a link is a web address or an email address, and never a script", () => {
  for (const SUPPORT_URL of ["https://help.example/a b", "javascript:alert(1)", "help.example"]) {
    expect(findings({ ...filledIn, SUPPORT_URL })).toEqual([
      "problem: The setting SUPPORT_URL must be an http(s) URL, or an email address.",
    ]);
  }
  for (const SUPPORT_URL of [" help@brand.example ", "mailto:help@brand.example?subject=Hi", "HTTPS://help.example"]) {
    expect(findings({ ...filledIn, SUPPORT_URL })).toEqual([]);
  }
});
