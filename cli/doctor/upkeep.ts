import { z } from "zod";
import type { Database } from "../target/database.ts";
import type { Target } from "../target/target.ts";
import { type Finding, problem, someOf, warning } from "./finding.ts";

const OVERDUE_MINUTES = 15;

const lastRun = z.object({ minutes_ago: z.number(), failed: z.number() });

export async function checkTokens(database: Database): Promise<Finding[]> {
  const storesWhere = (condition: string): Promise<string[]> =>
    database.value(
      z.array(z.string()),
      `select array(select shopify_domain from public.store_shopify_credentials where ${condition} order by 1)`,
    );
  const nonExpiring = await storesWhere("token_kind = 'non_expiring' and not needs_reconnect");
  const refused = await storesWhere("needs_reconnect");

  const findings: Finding[] = [];
  if (nonExpiring.length > 0) {
    findings.push(
      problem(
        `Non-expiring tokens, which Shopify refuses from 2027-01-01: ${someOf(nonExpiring)}.`,
        "Run `kustomizer tokens migrate`, or set SHOPIFY_MIGRATE_TOKENS=true. Read docs/credentials.md first.",
      ),
    );
  }
  if (refused.length > 0) {
    findings.push(warning(`Shopify has refused the tokens of ${someOf(refused)}.`, "Ask their owners to reconnect."));
  }
  return findings;
}

export async function checkMaintenance(target: Target, database: Database): Promise<Finding[]> {
  const [last] = await database.rows(
    lastRun,
    `select extract(epoch from now() - finished_at)::integer / 60 as minutes_ago,
       coalesce((counts ->> 'failed')::integer, 0) as failed
     from internal.maintenance_runs where finished_at is not null order by finished_at desc limit 1`,
  );
  const fix =
    target.kind === "local"
      ? "Check KUSTOMIZER_MAINTENANCE_SECONDS, and logs/functions.log."
      : "`kustomizer deploy` schedules it for each minute. cron.job_run_details and net._http_response show each try.";

  // A local stack may have only just started, or have its timer off.
  if (!last) return [(target.kind === "local" ? warning : problem)("Maintenance has not run yet.", fix)];
  if (last.minutes_ago >= OVERDUE_MINUTES) {
    return [problem(`Maintenance is overdue: it last finished ${last.minutes_ago} minutes ago.`, fix)];
  }
  if (last.failed === 0) return [];
  return [
    warning(`Items that failed in the last run: ${last.failed}.`, "The functions' log names each store and cause."),
  ];
}
