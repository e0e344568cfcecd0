import { type Command, Option } from "commander";
import type { z } from "zod";
import { hasReason } from "../supabase/functions/_shared/api/api-error.ts";
import { validate } from "../supabase/functions/_shared/platform/http/validate.ts";
import { describeError, EXIT_FAILED, UsageError } from "./errors.ts";
import { Database } from "./target/database.ts";
import { loadSettings } from "./target/load-settings.ts";
import { chooseTarget, describeTarget, type Target, type TargetFlags } from "./target/target.ts";
import { confirm, printable, progress } from "./terminal.ts";

export interface Context<Input> {
  input: Input;
  /** Its settings are in `process.env` by now, so `settings`, `rpc` and the functions' operations work. */
  target: Target;
  database: Database;
  /** Throws unless the operator agrees, or gave --yes. */
  confirm(question: string): Promise<void>;
}

interface OperatorCommand<Input extends z.ZodType, Result extends object> {
  /** The name and its arguments, such as `transfer <domain> <email>`. */
  usage: string;
  description: string;
  /** Flags, such as `--tier <tier>`, and what each is for. */
  options?: Record<string, string>;
  /** Whether it may call `confirm`, and so takes --yes. */
  asks?: boolean;
  /** Whether the local stack is out of the question. */
  hostedOnly?: boolean;
  /** Checks the arguments and options, by their camelCase names, before anything is reached. */
  input: Input;
  run(context: Context<z.output<Input>>): Promise<Result>;
  /** The result for a person. --json prints the result itself, beside `ok`. */
  show(result: Result): string;
  /** Whether a result is bad news, and so exits with 1. */
  failed?(result: Result): boolean;
}

type Flags = TargetFlags & { json?: boolean; yes?: boolean };

/** A command that works on the local stack or on a hosted project. */
export function operatorCommand<Input extends z.ZodType, Result extends object>(
  parent: Command,
  definition: OperatorCommand<Input, Result>,
): Command {
  const command = parent.command(definition.usage).description(definition.description);
  for (const [flag, help] of Object.entries(definition.options ?? {})) command.option(flag, help);
  if (definition.asks) command.option("-y, --yes", "go ahead without asking");
  command.option("--json", "print the result as JSON");
  if (!definition.hostedOnly) {
    command.addOption(new Option("--local", "use the running local stack").conflicts(["hosted", "settings"]));
    command.option("--hosted", "use the project whose settings are in the environment, or else in .env");
  }
  // Not --env-file, which Node takes for itself wherever it stands.
  command.option("--settings <file>", "use the hosted project whose settings are in this file");

  return command.action(async () => {
    const flags: Flags = { ...command.opts(), ...(definition.hostedOnly && { hosted: true }) };
    const named = command.registeredArguments.map((each, at) => [camelCase(each.name()), command.processedArgs[at]]);
    try {
      const result = await run(definition, flags, { ...flags, ...Object.fromEntries(named) });
      const ok = !definition.failed?.(result);
      console.log(flags.json ? JSON.stringify({ ok, ...result }, null, 2) : printable(definition.show(result)));
      if (!ok) process.exitCode = EXIT_FAILED;
    } catch (error) {
      const { reason, message } = describeError(error);
      if (flags.json) console.log(JSON.stringify({ ok: false, reason, message }, null, 2));
      throw error;
    }
  });
}

async function run<Input extends z.ZodType, Result extends object>(
  definition: OperatorCommand<Input, Result>,
  flags: Flags,
  given: unknown,
): Promise<Result> {
  const input = checkInput(definition.input, given);
  const target = await chooseTarget(flags, process.env);
  progress(`Using ${describeTarget(target)}.`);
  const overruled = loadSettings(target);
  if (overruled.length > 0) progress(`Ignoring the environment's ${overruled.sort().join(", ")}.`);

  const database = new Database(target.env);
  try {
    return await definition.run({ input, target, database, confirm: flags.yes ? async () => {} : confirm });
  } finally {
    await database.close();
  }
}

function checkInput<Input extends z.ZodType>(schema: Input, given: unknown): z.output<Input> {
  try {
    return validate(schema, given);
  } catch (error) {
    throw hasReason(error, "VALIDATION_ERROR") ? new UsageError(error.message) : error;
  }
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase());
}
