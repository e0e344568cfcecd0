import type { Command } from "commander";
import { z } from "zod";
import { type Finding, isProblem, showFinding } from "../doctor/finding.ts";
import { checkSealedRows } from "../doctor/sealed-rows.ts";
import { checkSettings } from "../doctor/settings.ts";
import { messageOf, UsageError } from "../errors.ts";
import { type Context, operatorCommand } from "../operator-command.ts";
import type { Database } from "../target/database.ts";
import { DOCUMENTED_SETTINGS } from "../target/documented-settings.ts";
import { type ManagementApi, managementApi } from "../target/management-api.ts";
import { PROJECT_REF_FLAG, projectRef } from "../target/project-ref.ts";
import { progress, table } from "../terminal.ts";
import { readAuthConfig } from "./auth-config.ts";
import { authStep, NO_TOKEN } from "./auth-step.ts";
import { checkDatabase } from "./check-database.ts";
import { scheduleStep } from "./schedule-step.ts";
import { checkCliLogin, functionsStep, migrationsStep, type Step, secretsStep } from "./supabase-steps.ts";

const input = z.object({
  dryRun: z.boolean().default(false),
  allowUnreadable: z.boolean().default(false),
  projectRef: PROJECT_REF_FLAG.input,
});

interface Deployment {
  project_ref: string;
  dry_run: boolean;
  steps: Omit<Step, "run">[];
  vercel_settings: string[];
  /** What the steps left undone. */
  warnings: Finding[];
}

export function registerDeploy(program: Command): void {
  operatorCommand(program, {
    usage: "deploy",
    description: "send the migrations, secrets, functions, schedule and Auth settings to a hosted Supabase project",
    options: {
      "--dry-run": "check the settings and list the steps, without reaching the project",
      ...PROJECT_REF_FLAG.option,
      "--allow-unreadable": "go on even if these keys do not open every stored token",
    },
    asks: true,
    hostedOnly: true,
    input,
    run: deploy,
    show: showDeployment,
  });
}

async function deploy({
  input: flags,
  target,
  database,
  confirm,
}: Context<z.infer<typeof input>>): Promise<Deployment> {
  const findings = checkSettings(target);
  const problems = findings.filter(isProblem).map((finding) => showFinding(finding));
  if (problems.length > 0) throw new Error(`${problems.join("\n")}\nNothing was deployed.`);
  for (const finding of findings) progress(`Warning: ${showFinding(finding)}`);

  const { env } = target;
  const ref = projectRef(env, flags.projectRef);
  if (!ref) {
    throw new UsageError("SUPABASE_URL is not https://<project>.supabase.co. Name the project with --project-ref.");
  }
  const api = managementApi(ref);
  const steps = [migrationsStep(env), secretsStep(env, ref), functionsStep(ref), scheduleStep(database), authStep(api)];
  const warnings: Finding[] = [];
  if (!flags.dryRun) {
    await checkDatabase(database);
    if (!flags.allowUnreadable) await refuseWrongKeys(database);
    await checkAccessToken(api, ref);
    // It would lie idle for the minutes of the upload, and a connection that a router drops gives no sign.
    await database.close();
    await confirm(`Deploy to the project ${ref}?`);
    for (const { name, action, run } of steps) {
      progress(`\n${name}: ${action}`);
      const undone = await run().catch((error) => {
        throw new Error(`Stopped at the ${name} step: ${messageOf(error)}\nEvery step is safe to run again.`);
      });
      warnings.push(...(undone ?? []));
    }
  }
  return {
    project_ref: ref,
    dry_run: flags.dryRun,
    steps: steps.map(({ name, action }) => ({ name, action })),
    vercel_settings: [...DOCUMENTED_SETTINGS]
      .filter(([name, { onVercel, optional }]) => onVercel && (!optional || env[name]?.trim()))
      .map(([name]) => name),
    warnings,
  };
}

async function checkAccessToken(api: ManagementApi | undefined, ref: string): Promise<void> {
  try {
    await (api ? readAuthConfig(api) : checkCliLogin(ref));
  } catch (error) {
    throw new Error(`${messageOf(error)}${api ? "" : " Export SUPABASE_ACCESS_TOKEN."}\nNothing was deployed.`);
  }
  if (!api) progress(`Warning: ${showFinding(NO_TOKEN)}`);
}

/** Supabase never shows a secret again, so replacing a key that is in use may destroy its only copy. */
async function refuseWrongKeys(database: Database): Promise<void> {
  if (!(await database.has("internal.sealed_values"))) return;
  const finding = (await checkSealedRows(database)).find(isProblem);
  if (finding) throw new Error(`${showFinding(finding)}\nNothing was deployed. --allow-unreadable goes on regardless.`);
}

function showDeployment({ project_ref, dry_run, steps, vercel_settings, warnings }: Deployment): string {
  const summary = dry_run
    ? `The settings are in order. A deploy to ${project_ref} would do this:\n\n${table(steps.map(Object.values))}`
    : [`Deployed to ${project_ref}.`, ...warnings.map((finding) => `Warning: ${showFinding(finding)}`)].join("\n");
  return `${summary}\n\nThe Vercel project needs: ${vercel_settings.join(", ")}.\nOnce both are deployed, run \`kustomizer doctor\`.`;
}
