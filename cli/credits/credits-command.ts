import type { Command } from "commander";
import { z } from "zod";
import { creditsGet, creditsSpend } from "../../supabase/functions/_shared/api/credits.ts";
import { domain } from "../../supabase/functions/_shared/api/fields.ts";
import { operatorCommand } from "../operator-command.ts";
import { findStore } from "../stores/find-store.ts";
import { table } from "../terminal.ts";

const DEFAULT_ENTRIES = 20;
const MAX_ENTRIES = 10_000;

const fields = creditsSpend.body.shape;
// Some countries write a decimal comma, so only whole groups of three pass as thousands.
const wholeNumber = z
  .string()
  .trim()
  .regex(/^(\d{1,15}|[1-9]\d{0,2}([,_ ]\d{3}){1,4})$/, "must be a whole number, such as 500 or 10,000")
  .transform((text) => Number(text.replace(/\D/g, "")));

export function registerCredits(program: Command): void {
  const credits = program.command("credits").description("grant credits to a store, and see its ledger");

  operatorCommand(credits, {
    usage: "grant <domain> <amount>",
    description: "add to a store's balance",
    options: {
      "--description <text>": "what the store's members read in the ledger",
      "--idempotency-key <key>": "such as an invoice's number: repeating the command with it grants nothing more",
    },
    input: z.object({
      domain,
      amount: wholeNumber.pipe(fields.amount),
      description: fields.description,
      idempotencyKey: fields.idempotency_key.optional(),
    }),
    async run({ input, database }) {
      const store = await findStore(database, input.domain);
      const values = [store.store_id, input.amount, input.description, input.idempotencyKey];
      const granted = await database.value(
        creditsSpend.answer,
        "select internal.grant_credits($1, $2, $3, $4)",
        values,
      );
      return { domain: store.domain, ...granted };
    },
    show: ({ domain, entry, balance }) =>
      `${domain} was granted ${entry.amount} at ${moment(entry.created_at)}, which made its balance ${balance}.`,
  });

  operatorCommand(credits, {
    usage: "show <domain>",
    description: "print a store's balance and its newest ledger entries",
    options: { "--limit <count>": `how many entries (${DEFAULT_ENTRIES})` },
    input: z.object({ domain, limit: wholeNumber.pipe(z.int().min(1).max(MAX_ENTRIES)).default(DEFAULT_ENTRIES) }),
    async run({ input, database }) {
      const store = await findStore(database, input.domain);
      const values = [store.store_id, input.limit];
      const found = await database.value(creditsGet.answer, "select internal.describe_credits($1, $2)", values);
      return { domain: store.domain, balance: found.balance, ledger: found.ledger };
    },
    show({ domain, balance, ledger }) {
      const rows = ledger.map((entry) => [
        moment(entry.created_at),
        entry.amount,
        entry.balance_after,
        entry.actor ?? entry.actor_kind,
        entry.description,
      ]);
      const entries =
        rows.length > 0 ? `\n\n${table([["When", "Amount", "Balance", "By", "Description"], ...rows])}` : "";
      return `${domain} has a balance of ${balance}.${entries}`;
    },
  });
}

function moment(timestamp: string): string {
  return new Date(timestamp).toISOString();
}
