import type { Command } from "commander";
import { DRY_RUN } from "../dry-run.ts";
import { operatorCommand } from "../operator-command.ts";
import { importLegacy, isUnfinished, showImport } from "./import-legacy.ts";

export function registerLegacy(program: Command): void {
  operatorCommand(program.command("legacy").description("bring the old app's shops over"), {
    usage: "import",
    description: "import every legacy shop with its team and token, without waiting for its owner to sign in",
    ...DRY_RUN,
    run: ({ input }) => importLegacy(input.dryRun),
    show: showImport,
    failed: isUnfinished,
  });
}
