import type { Command } from "commander";
import { z } from "zod";
import { DRY_RUN, ignoreDryRun } from "../dry-run.ts";
import { operatorCommand } from "../operator-command.ts";
import { progress } from "../terminal.ts";
import { MIGRATION_WARNING, migrateTokens, planMigration, showMigration } from "./migrate-tokens.ts";
import { renewTokens, showRenewal } from "./renew-tokens.ts";
import { showTokenStatus, tokenStatus } from "./token-status.ts";

export function registerTokens(program: Command): void {
  const tokens = program.command("tokens").description("inspect, renew and migrate the stores' Shopify tokens");

  ignoreDryRun(
    operatorCommand(tokens, {
      usage: "status",
      description: "count tokens by kind, and list the shops that need attention",
      input: z.object({}),
      run: ({ database }) => tokenStatus(database),
      show: showTokenStatus,
    }),
  );

  operatorCommand(tokens, {
    usage: "renew",
    description: "renew every store's tokens under a new client secret, and say whether the old one can be revoked",
    ...DRY_RUN,
    run: ({ input, database }) => renewTokens(database, input.dryRun),
    show: showRenewal,
    failed: ({ dry_run, safe_to_revoke }) => !dry_run && !safe_to_revoke,
  });

  operatorCommand(tokens, {
    usage: "migrate",
    description: `exchange non-expiring tokens for expiring ones. ${MIGRATION_WARNING}`,
    ...DRY_RUN,
    asks: true,
    async run({ input, database, confirm }) {
      const plan = await planMigration(database);
      progress(MIGRATION_WARNING);
      if (input.dryRun) return plan;
      if (plan.due > 0 && process.stdin.isTTY) await confirm(`Tokens to migrate: ${plan.due}. Go ahead?`);
      return await migrateTokens(database, plan);
    },
    show: showMigration,
    failed: (migration) => !migration.dry_run && migration.remaining > 0,
  });
}
