import { z } from "zod";
import { type UpkeepResult, upkeep } from "../../supabase/functions/_shared/credentials/upkeep.ts";
import type { Database } from "../target/database.ts";
import { progress } from "../terminal.ts";

const TOKEN_KINDS = { migrate: "non_expiring", rotate: "expiring" } as const;

export interface UpkeepOutcome {
  done: number;
  needs_reconnect: string[];
  failed: Omit<UpkeepResult, "outcome">[];
}

/** Tries a task once on each of the `due` stores, with progress. */
export async function runUpkeep(
  database: Database,
  task: keyof typeof TOKEN_KINDS,
  due: number,
): Promise<UpkeepOutcome> {
  const result: UpkeepOutcome = { done: 0, needs_reconnect: [], failed: [] };
  // An operator who has mended the cause of a failure, or stopped this command, need not wait for the next try.
  await database.execute(
    `update public.store_shopify_credentials set upkeep_retry_at = '-infinity'
     where token_kind = $1 and upkeep_retry_at > now()`,
    [TOKEN_KINDS[task]],
  );
  let tried = 0;
  for await (const batch of upkeep(task, await database.value(z.string(), "select to_jsonb(now())"))) {
    for (const { outcome, ...store } of batch) {
      if (outcome === "done") result.done++;
      else if (outcome === "needs_reconnect") result.needs_reconnect.push(store.shopify_domain);
      else if (outcome === "failed") result.failed.push(store);
    }
    tried += batch.length;
    progress(`Tried ${tried} of ${due}...`);
    // Our own setting or database would fail every other store too.
    if (batch.length > 1 && batch.every(({ reason }) => reason === "SERVICE_UNAVAILABLE")) break;
  }
  return result;
}

export function deadTokenRows(shops: string[]): string[][] {
  return shops.map((shop) => [shop, "Its token is dead. The merchant must install the app again."]);
}
