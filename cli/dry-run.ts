import { type Command, Option } from "commander";
import { z } from "zod";

/** The `options` and `input` of a command whose only flag is --dry-run. */
export const DRY_RUN = {
  options: { "--dry-run": "say what would be done, and change nothing" },
  input: z.object({ dryRun: z.boolean().default(false) }),
};

/** For a command that changes nothing anyway, so that a script can pass the flag to a whole procedure. */
export function ignoreDryRun(command: Command): Command {
  return command.addOption(new Option("--dry-run").hideHelp());
}
