import type { Command } from "commander";
import { z } from "zod";
import { DRY_RUN } from "../dry-run.ts";
import { messageOf } from "../errors.ts";
import { operatorCommand } from "../operator-command.ts";
import { Database } from "../target/database.ts";
import { toDatabaseUrl } from "../target/database-url.ts";
import { importLegacy, isUnfinished, showImport } from "./import-legacy.ts";
import { type OldTables, readOldTables } from "./old-app/read-tables.ts";

const FROM = "--from";

export function registerLegacy(program: Command): void {
  operatorCommand(program.command("legacy").description("bring the old app's shops over"), {
    usage: "import",
    description: "import every legacy shop with its team and token, without waiting for its owner to sign in",
    options: {
      [`${FROM} <url>`]: "the Postgres URL of the old app's own project, which is only read; this brings licences too",
      ...DRY_RUN.options,
    },
    input: DRY_RUN.input.extend({ from: z.string().superRefine(checkDatabaseUrl).optional() }),
    run: async ({ input: { from, dryRun }, database }) =>
      importLegacy(database, dryRun, from ? await readFrom(from) : undefined),
    show: showImport,
    failed: isUnfinished,
  });
}

function checkDatabaseUrl(text: string, context: z.RefinementCtx): void {
  try {
    toDatabaseUrl(text);
  } catch (error) {
    context.addIssue(messageOf(error));
  }
}

async function readFrom(url: string): Promise<OldTables> {
  const source = new Database({ [FROM]: url }, FROM);
  try {
    return await readOldTables(source);
  } finally {
    await source.close();
  }
}
