import pMap from "p-map";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { hmacSha256 } from "../../supabase/functions/_shared/platform/crypto/digest.ts";
import { VERSION } from "../../supabase/functions/_shared/platform/runtime/version.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Target } from "../target/target.ts";
import { type Finding, problem, someOf, warning } from "./finding.ts";
import { type Probe, probe } from "./probe.ts";

const CONCURRENCY = 6;
/** No function takes an array, so one that accepts our secret answers 422 and does nothing. */
const INVALID_BODY = "[]";

export async function checkFunctions(target: Target): Promise<Finding[]> {
  // Every function but `health` refuses a GET, and that refusal shows that its own code was reached.
  const answers = await pMap(declaredFunctions(), async ({ name }) => ({ name, ...(await probeFunction(name)) }), {
    concurrency: CONCURRENCY,
  });
  const findings: Finding[] = [];
  const statuses = new Set(answers.filter(({ isOurs }) => !isOurs).map(({ status }) => status));
  for (const status of statuses) {
    const names = answers.filter((each) => !each.isOurs && each.status === status).map(({ name }) => name);
    findings.push(notReached(status, someOf(names), target));
  }

  const health = answers.find(({ name, isOurs }) => name === "health" && isOurs);
  if (health && health.status !== 200) {
    findings.push(problem(`health answered ${health.status}: ${health.message}`, "Its log line gives the cause."));
  } else if (health && health.version !== VERSION) {
    findings.push(warning(`The functions are version ${health.version}, and this is ${VERSION}.`, redeploy(target)));
  }
  return findings;
}

export async function checkFunctionSecrets(target: Target): Promise<Finding[]> {
  const signature = hmacSha256(settings.webhookSecrets[0] ?? "", INVALID_BODY).toString("base64");
  const serviceKey = target.env.KUSTOMIZER_SERVICE_KEY?.trim();
  const trials = [
    [
      "SHOPIFY_OAUTH_FINALIZE_SECRET",
      "shopify_oauth_finalize",
      "x-shopify-oauth-finalize-secret",
      settings.finalizeSecret,
    ],
    ["SHOPIFY_WEBHOOK_SECRET", "shopify_app_uninstalled", "x-shopify-hmac-sha256", signature],
    ["MAINTENANCE_SECRET", "maintenance", "x-maintenance-secret", settings.maintenanceSecret],
    ["KUSTOMIZER_SERVICE_KEY", "kustomizer_auth", "x-kustomizer-service-key", serviceKey],
  ] as const;

  const findings: Finding[] = [];
  for (const [setting, name, header, value] of trials) {
    if (!value) continue;
    const answer = await probeFunction(name, { method: "POST", headers: { [header]: value }, body: INVALID_BODY });
    if (answer.reason === "VALIDATION_ERROR") continue;
    const message =
      answer.isOurs && answer.status === 401
        ? `The functions' ${setting} differs from the one in ${target.source}.`
        : `${setting} could not be tried. ${name} answered ${answer.status}: ${answer.message ?? "with no message"}`;
    findings.push(problem(message, redeploy(target)));
  }
  return findings;
}

export function redeploy({ kind }: Target): string {
  return kind === "local" ? "Restart the stack." : "Run `kustomizer deploy`.";
}

function probeFunction(name: string, init?: RequestInit): Promise<Probe> {
  return probe(`${settings.supabaseUrl}/functions/v1/${name}`, init);
}

function notReached(status: number, names: string, target: Target): Finding {
  if (status === 404) return problem(`Not deployed: ${names}.`, redeploy(target));
  if (status !== 401)
    return problem(`The platform answered ${status} for ${names}.`, "The functions' log gives the cause.");
  return problem(
    `verify_jwt is on for ${names}. It turns away every caller that has no Supabase token, Shopify's webhooks included.`,
    `Keep verify_jwt = false in supabase/config.toml. ${redeploy(target)}`,
  );
}
