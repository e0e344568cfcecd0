import type { Command } from "commander";
import { z } from "zod";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { describeError } from "../errors.ts";
import { type Context, operatorCommand } from "../operator-command.ts";
import { PROJECT_REF_FLAG, projectRef } from "../target/project-ref.ts";
import { checkAccess } from "./access-drift.ts";
import { checkApiVersion } from "./api-version.ts";
import { checkAuth, checkAuthConfig } from "./auth.ts";
import { type Finding, isProblem, problem, showFinding } from "./finding.ts";
import { checkFunctionSecrets, checkFunctions } from "./functions.ts";
import { checkMigrations } from "./migrations.ts";
import { checkOwnership } from "./ownership.ts";
import { checkRoutes } from "./portal.ts";
import { checkLegacyRows, checkSealedRows } from "./sealed-rows.ts";
import { checkSettings } from "./settings.ts";
import { checkShopifyApp } from "./shopify-app.ts";
import { checkMaintenance, checkTokens } from "./upkeep.ts";

const input = z.object({ projectRef: PROJECT_REF_FLAG.input, today: z.iso.date().optional() });

interface Outcome {
  name: string;
  status: "ok" | Finding["level"];
  findings: Finding[];
}

export function registerDoctor(program: Command): void {
  operatorCommand(program, {
    usage: "doctor",
    description: "say what is wrong with a deployment, and how to mend it; changes nothing",
    options: {
      ...PROJECT_REF_FLAG.option,
      "--today <date>": "judge the Admin API version as on this day, such as 2027-06-30",
    },
    input,
    run: examine,
    show: showReport,
    failed: ({ checks }) => checks.some(({ status }) => status === "problem"),
  });
}

async function examine({
  input: flags,
  target,
  database,
}: Context<z.infer<typeof input>>): Promise<{ checks: Outcome[] }> {
  const ref = projectRef(target.env, flags.projectRef);
  const today = new Date(flags.today ?? Date.now());
  const checks: Record<string, () => Finding[] | Promise<Finding[]>> = {
    settings: () => checkSettings(target),
    functions: () => checkFunctions(target),
    secrets: () => checkFunctionSecrets(target),
    portal: () => checkRoutes(target),
    auth: async () => [...(await checkAuth(target)), ...(await findingsOf(() => checkAuthConfig(target, ref)))],
    shopify: async () => [...checkApiVersion(settings.apiVersion, today), ...(await checkShopifyApp(target))],
    migrations: () => checkMigrations(target, database),
    access: () => checkAccess(database),
    encryption: async () => [...(await checkSealedRows(database)), ...(await checkLegacyRows(database))],
    tokens: () => checkTokens(database),
    ownership: () => checkOwnership(database),
    maintenance: () => checkMaintenance(target, database),
  };
  const outcomes: Outcome[] = [];
  for (const [name, check] of Object.entries(checks)) {
    const findings = await findingsOf(check);
    const status = findings.some(isProblem) ? "problem" : findings.length > 0 ? "warning" : "ok";
    outcomes.push({ name, status, findings });
  }
  return { checks: outcomes };
}

/** A check that cannot run is a problem of its own, and leaves the others to run. */
async function findingsOf(check: () => Finding[] | Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    return [problem(`Could not check: ${describeError(error).message}`, "Mend that, and run doctor again.")];
  }
}

function showReport({ checks }: { checks: Outcome[] }): string {
  const lines = checks.flatMap(({ name, status, findings }) => [
    `${(status === "problem" ? "PROBLEM" : status).padEnd(9)}${name}`,
    ...findings.map((finding) => showFinding(finding, " ".repeat(11))),
  ]);
  const findings = checks.flatMap((check) => check.findings);
  const problems = findings.filter(isProblem).length;
  return `${lines.join("\n")}\n\nProblems: ${problems}. Warnings: ${findings.length - problems}.`;
}
