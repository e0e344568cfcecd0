import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { api, KustomizerError, mayHaveHappened } from "../../backend/api.ts";
import { mayHaveWritten } from "../conflict.ts";
import { fieldName } from "../definitions.ts";
import { saveProblems } from "../save-problems.ts";
import { type Job, patiently } from "./job.ts";
import type { ImportPlan, Refusal, Write } from "./plan-import.ts";

/** One entry that fails on a server may be that entry's trouble. This many in a row are not. */
const MAX_FAILURES_IN_A_ROW = 3;
/** Shopify's reasons for refusing any entry of the type. */
const TYPE_REFUSALS = ["UNDEFINED_OBJECT_TYPE", "NOT_AUTHORIZED"];

/** What became of a plan. Its `writes` are those that were made. */
export interface ImportReport extends ImportPlan {
  /** The writes that were sent, and whose answer does not say whether they were made. */
  unsure: Refusal[];
  /** The writes that the import did not get through. The first may be among the unsure. */
  left: Write[];
  /** What stopped the import, unless the person did. */
  failure: Error | null;
}

/** Writes one entry at a time, so that new entries keep the file's order. It never rejects. */
export async function runImport(job: Job, plan: ImportPlan): Promise<ImportReport> {
  const outcome: ImportReport = {
    writes: [],
    unchanged: [...plan.unchanged],
    refused: [...plan.refused],
    unsure: [],
    left: [],
    failure: null,
  };
  let failuresInARow = 0;
  for (const [index, write] of plan.writes.entries()) {
    try {
      const revision = await save(job, write);
      if (revision === write.baseRevision) outcome.unchanged.push(write.handle);
      else outcome.writes.push(write);
      failuresInARow = 0;
    } catch (error) {
      failuresInARow = isServerFailure(error) ? failuresInARow + 1 : 0;
      if (mayHaveHappened(error) || mayHaveWritten(error)) {
        outcome.unsure.push({ handle: write.handle, reasons: [(error as Error).message] });
      }
      const reasons = mayHaveWritten(error) ? undefined : entryReasons(job.definition, write, error);
      if (reasons) outcome.refused.push({ handle: write.handle, reasons });
      else if (!(isServerFailure(error) || mayHaveWritten(error)) || failuresInARow === MAX_FAILURES_IN_A_ROW) {
        const failure = error === job.signal.reason ? null : stoppingFailure(error as Error);
        return { ...outcome, left: plan.writes.slice(index), failure };
      }
    }
    job.report({ done: index + 1 });
  }
  return outcome;
}

/** Resolves to the entry's revision. It takes no signal: a write that was sent is seen through, to be reported. */
async function save(job: Job, { handle, status, fields, baseRevision }: Write): Promise<string> {
  const body = {
    domain: job.domain,
    handle: { type: job.definition.type, handle },
    status,
    fields,
    base_revision: baseRevision,
    // With it, the client repeats a write whose answer was lost.
    idempotency_key: crypto.randomUUID(),
  };
  return (await patiently(job, () => api.call("kustomizer_shopify_metaobject_upsert", body))).metaobject.revision;
}

function isServerFailure(error: unknown): boolean {
  return error instanceof KustomizerError && (error.status ?? 0) >= 500 && error.reason !== "SHOPIFY_SHOP_UNAVAILABLE";
}

/** Why this entry was refused, or undefined if the failure is not about it. */
function entryReasons(definition: Definition, write: Write, error: unknown): string[] | undefined {
  if (!(error instanceof KustomizerError) || isTypeRefused(error)) return undefined;
  switch (error.reason) {
    case "CONTENT_CONFLICT": {
      const edit = write.baseRevision === null ? "created" : error.details.metaobject ? "changed" : "deleted";
      return [`It was ${edit} in the store after the preview, and was left as it is.`];
    }
    case "PAYLOAD_TOO_LARGE":
      return ["It is too large to save at once. Import some of its fields first, and then the others."];
    case "SHOPIFY_USER_ERRORS":
    case "VALIDATION_ERROR": {
      const { byKey, others } = saveProblems(error, write.fields);
      return [...others, ...[...byKey].map(([key, message]) => `${fieldName(definition, key)}: ${message}`)];
    }
    default:
      return undefined;
  }
}

function isTypeRefused(error: Error): boolean {
  return error instanceof KustomizerError && error.userErrors.some(({ code }) => TYPE_REFUSALS.includes(code ?? ""));
}

/** Without its reason, so that Shopify's own words are shown rather than those for refused values. */
function stoppingFailure(error: Error): Error {
  return isTypeRefused(error) ? new Error(error.message) : error;
}
