import type { Command } from "commander";
import { z } from "zod";
import { isProblem, showFinding } from "../doctor/finding.ts";
import { checkSealedRows } from "../doctor/sealed-rows.ts";
import { checkSettings } from "../doctor/settings.ts";
import { messageOf, UsageError } from "../errors.ts";
import { type Context, operatorCommand } from "../operator-command.ts";
import type { Database } from "../target/database.ts";
import { DOCUMENTED_SETTINGS } from "../target/documented-settings.ts";
import { PROJECT_REF, refOfApi, refOfDatabase } from "../target/project-ref.ts";
import type { Target } from "../target/target.ts";
import { progress, table } from "../terminal.ts";
import { scheduleStep } from "./schedule-step.ts";
import { functionsStep, migrationsStep, type Step, secretsStep } from "./supabase-steps.ts";

const input = z.object({
  dryRun: z.boolean().default(false),
  allowUnreadable: z.boolean().default(false),
  projectRef: z.string().trim().regex(PROJECT_REF, "must be 20 lower-case letters").optional(),
});

interface Deployment {
  project_ref: string;
  dry_run: boolean;
  steps: Omit<Step, "run">[];
  vercel_settings: string[];
}

export function registerDeploy(program: Command): void {
  operatorCommand(program, {
    usage: "deploy",
    description: "send the migrations, secrets, functions and schedule to a hosted Supabase project",
    options: {
      "--dry-run": "check the settings and list the steps, without reaching the project",
      "--project-ref <ref>": "the project's id, if neither of its URLs holds it",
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
  const ref = projectRef(target, flags.projectRef);
  const steps = [migrationsStep(env), secretsStep(env, ref), functionsStep(ref), scheduleStep(database)];
  if (!flags.dryRun) {
    if (!flags.allowUnreadable) await refuseWrongKeys(database);
    await confirm(`Deploy to the project ${ref}?`);
    for (const { name, action, run } of steps) {
      progress(`\n${name}: ${action}`);
      await run().catch((error) => {
        throw new Error(`Stopped at the ${name} step: ${messageOf(error)}\nEvery step is safe to run again.`);
      });
    }
  }
  return {
    project_ref: ref,
    dry_run: flags.dryRun,
    steps: steps.map(({ name, action }) => ({ name, action })),
    vercel_settings: [...DOCUMENTED_SETTINGS]
      .filter(([name, { onVercel, optional }]) => onVercel && (!optional || env[name]?.trim()))
      .map(([name]) => name),
  };
}

function projectRef({ env }: Target, given: string | undefined): string {
  const named = refOfApi(env) ?? refOfDatabase(env);
  if (given && named && given !== named) throw new UsageError(`These settings are for ${named}, not for ${given}.`);
  const ref = given ?? named;
  if (!ref)
    throw new UsageError("SUPABASE_URL is not https://<project>.supabase.co. Name the project with --project-ref.");
  return ref;
}

/** Supabase never shows a secret again, so replacing a key that is in use may destroy its only copy. */
async function refuseWrongKeys(database: Database): Promise<void> {
  if (!(await database.has("internal.sealed_values"))) return;
  const finding = (await checkSealedRows(database)).find(isProblem);
  if (finding) throw new Error(`${showFinding(finding)}\nNothing was deployed. --allow-unreadable goes on regardless.`);
}

function showDeployment({ project_ref, dry_run, steps, vercel_settings }: Deployment): string {
  const summary = dry_run
    ? `The settings are in order. A deploy to ${project_ref} would do this:\n\n${table(steps.map(Object.values))}`
    : `Deployed to ${project_ref}.`;
  return `${summary}\n\nThe Vercel project needs: ${vercel_settings.join(", ")}.\nOnce both are deployed, run \`kustomizer doctor\`.`;
}
