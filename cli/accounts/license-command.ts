import type { Command } from "commander";
import { z } from "zod";
import { email, license, tier } from "../../supabase/functions/_shared/api/fields.ts";
import { UsageError } from "../errors.ts";
import { operatorCommand } from "../operator-command.ts";

const expires = z
  .string()
  .trim()
  .transform((text, context) => {
    if (/^never$/i.test(text)) return null;
    if (z.iso.date().safeParse(text).success) return `${text}T23:59:59Z`;
    if (z.iso.datetime({ offset: true }).safeParse(text).success) return text;
    context.addIssue("must be a date such as 2027-06-30, a time such as 2027-06-30T12:00:00Z, or never");
    return z.NEVER;
  });

const outcome = z.object({ email: z.string(), license, stores: z.array(z.string()) });

export function registerLicense(program: Command): void {
  operatorCommand(program.command("license").description("change an owner's licence"), {
    usage: "set <email>",
    description: "set the tier or expiry of the licence that covers all of an owner's stores",
    options: {
      "--tier <tier>": tier.options.join(", "),
      "--expires <date>": "its last day in UTC, an exact time, or never",
    },
    input: z.object({
      email,
      tier: z.string().trim().toLowerCase().pipe(tier).optional(),
      expires: expires.optional(),
    }),
    async run({ input, database }) {
      const changes = { tier: input.tier, expires_at: input.expires };
      if (!input.tier && input.expires === undefined) throw new UsageError("Give --tier, --expires or both.");
      return database.value(outcome, "select internal.set_license($1, $2)", [input.email, changes]);
    },
    show: (result) =>
      `${result.email}: ${describeLicense(result.license)}.\n` +
      (result.stores.length > 0 ? `It covers ${result.stores.join(", ")}.` : "This address owns no store yet."),
  });
}

export function describeLicense({ tier, active, expiresAt }: z.infer<typeof license>): string {
  if (!expiresAt) return `${tier}, never expires`;
  return `${tier}, ${active ? "expires" : "expired"} ${new Date(expiresAt).toISOString()}`;
}
