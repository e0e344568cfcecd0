import type { Command } from "commander";
import { z } from "zod";
import { email, line, shopDomain } from "../../supabase/functions/_shared/api/fields.ts";
import { PAGE_DEFINITION } from "../../supabase/functions/_shared/content/page-definition.ts";
import { UsageError } from "../errors.ts";
import { type Context, operatorCommand } from "../operator-command.ts";
import { table } from "../terminal.ts";
import { runChecks } from "./checks.ts";
import type { Merchant } from "./merchant.ts";
import { PASSWORD_VARIABLE, realMerchant } from "./real-merchant.ts";
import { simulatedMerchant } from "./simulated-merchant.ts";

const LABELS = { passed: "PASS", failed: "FAIL", skipped: "SKIP" };

const options = z.object({
  shop: shopDomain.optional(),
  email: email.optional(),
  type: line(255).default(PAGE_DEFINITION.type),
  field: line(64).default("title"),
});

export function registerRunbook(program: Command): void {
  operatorCommand(program, {
    usage: "runbook",
    description: "check install, writing, publishing, listing and deleting content, uninstall and reconnect, over HTTP",
    options: {
      "--shop <shop>": "a test shop, on which a person installs the app when asked; required when hosted",
      "--email <email>": `the portal account that owns it, whose password is in ${PASSWORD_VARIABLE}`,
      "--type <type>": `a metaobject definition in the shop (default: ${PAGE_DEFINITION.type})`,
      "--field <key>": "a one-line text field of that definition (default: title)",
    },
    asks: true,
    input: options,
    async run(context) {
      const merchant = await chooseMerchant(context);
      return { shop: merchant.shop, checks: await runChecks(merchant, context.input) };
    },
    show: ({ checks }) => table(checks.map(({ status, check, detail }) => [LABELS[status], check, detail])),
    failed: ({ checks }) => checks.some(({ status }) => status !== "passed"),
  });
}

function chooseMerchant({ input, target, confirm }: Context<z.infer<typeof options>>): Promise<Merchant> {
  const { shop, email } = input;
  if (shop && email) return realMerchant({ shop, email }, confirm);
  if (target.kind === "local" && !shop && !email) return simulatedMerchant(target.stack);
  throw new UsageError("Name a test shop with --shop, and the portal account that owns it with --email.");
}
