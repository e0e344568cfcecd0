import { z } from "zod";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import { table } from "../terminal.ts";
import { deadTokenRows, runUpkeep } from "./run-upkeep.ts";
import { waitingLegacyTokens } from "./waiting-legacy-tokens.ts";

/** A renewal that recovers a lost answer may be given a pair from under the old secret, and needs another. */
const MAX_PASSES = 2;

const PROBLEMS = {
  expiring: "It is not renewed yet. Run this again.",
  non_expiring: "Its token is non-expiring, and cannot be renewed. Run `kustomizer tokens migrate`.",
  legacy: "Its token is only in the old app's tables. Run `kustomizer legacy import`, then `tokens migrate`.",
};

const exposedStore = z.object({ shopify_domain: z.string(), token_kind: z.enum(["expiring", "non_expiring"]) });

export interface Renewal {
  dry_run: boolean;
  /** Expiring tokens that were not known to be under the present secret, at the start. */
  due: number;
  renewed: number;
  needs_reconnect: string[];
  /** Revoking the old secret would end these shops' tokens. */
  at_risk: { shopify_domain: string; problem: string }[];
  /** Or may have, for all that is known. They would go on renewing tokens under that one. */
  functions_have_another_secret: boolean;
  /** Whether the settings name an old secret. If not, the present one may be the very one that is to go. */
  is_rotating: boolean;
  safe_to_revoke: boolean;
}

/** Each row names the secret of its tokens, so a repeat does only what is left, and the verdict is read from the data. */
export async function renewTokens(database: Database, dryRun: boolean): Promise<Renewal> {
  const { clientSecretId: secretId, signingSecrets } = settings;
  const is_rotating = new Set(signingSecrets).size > 1;
  let exposed = await exposedStores(database, secretId);
  const countDue = (): number => exposed.filter(({ token_kind }) => token_kind === "expiring").length;
  const due = countDue();
  const needs_reconnect: string[] = [];
  const failures = new Map<string, string | undefined>();
  for (let pass = 0; !dryRun && pass < MAX_PASSES && countDue() > failures.size; pass++) {
    const outcome = await runUpkeep(database, "rotate", countDue());
    needs_reconnect.push(...outcome.needs_reconnect);
    for (const { shopify_domain, message } of outcome.failed) failures.set(shopify_domain, message);
    exposed = await exposedStores(database, secretId);
  }

  const at_risk = [
    ...exposed.map(({ shopify_domain, token_kind }) => ({
      shopify_domain,
      problem: failures.get(shopify_domain) ?? PROBLEMS[token_kind],
    })),
    ...(await waitingLegacyTokens(database)).shops.map((shop) => ({ shopify_domain: shop, problem: PROBLEMS.legacy })),
  ];
  const functions_have_another_secret = await functionsDiffer(database, secretId);
  return {
    dry_run: dryRun,
    due,
    renewed: Math.max(0, due - countDue() - needs_reconnect.length),
    needs_reconnect,
    at_risk,
    functions_have_another_secret,
    is_rotating,
    safe_to_revoke: is_rotating && at_risk.length === 0 && !functions_have_another_secret,
  };
}

export function showRenewal(renewal: Renewal): string {
  const { dry_run, due, renewed, at_risk } = renewal;
  return [
    dry_run ? `Tokens to renew: ${due}. Nothing was changed.` : `Renewed ${renewed} of ${due}.`,
    table(deadTokenRows(renewal.needs_reconnect)),
    at_risk.length > 0 && `Stores that would lose their tokens: ${at_risk.length}.`,
    table(at_risk.map(({ shopify_domain, problem }) => [shopify_domain, problem])),
    renewal.functions_have_another_secret &&
      "The last `maintenance` run does not show that the functions have this client secret. Deploy, wait, and run this again.",
    !renewal.is_rotating && "SHOPIFY_APP_CLIENT_SECRET_PREVIOUS names no old secret. See docs/credentials.md.",
    renewal.safe_to_revoke
      ? "It is safe to revoke the old secret. Keep the one in SHOPIFY_APP_CLIENT_SECRET, which every token is under."
      : "Do not revoke the old secret yet.",
  ]
    .filter(Boolean)
    .join("\n");
}

/** A custom app's token is under that app's secret, and a dead one has nothing to lose. */
function exposedStores(database: Database, secretId: string | undefined): Promise<z.infer<typeof exposedStore>[]> {
  return database.rows(
    exposedStore,
    `select shopify_domain, token_kind from public.store_shopify_credentials
     where not needs_reconnect and token_kind <> 'custom_app' and secret_id <> $1 order by shopify_domain`,
    [secretId],
  );
}

function functionsDiffer(database: Database, secretId: string | undefined): Promise<boolean> {
  return database.value(
    z.boolean(),
    "select (select secret_id from internal.maintenance_runs order by id desc limit 1) is distinct from $1",
    [secretId],
  );
}
