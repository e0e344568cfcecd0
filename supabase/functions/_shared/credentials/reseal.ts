import * as z from "zod";
import { rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";

const BATCH_SIZE = 500;

const sealedValues = z.array(z.object({ id: z.string(), sealed: z.string() }));

interface Resealed {
  tried: number;
  resealed: number;
  unreadable: number;
}

/** Rewrites values under the current key. One that has changed or gone since it was read is left alone. */
export async function reseal(values: z.infer<typeof sealedValues>): Promise<Resealed> {
  const ring = settings.keyRing;
  const attempts = await Promise.all(
    values.map(async ({ id, sealed }) => {
      const text = await ring.open(sealed, id);
      return text === undefined ? [] : [{ id, sealed, resealed: await ring.seal(text, id) }];
    }),
  );
  const p_values = attempts.flat();
  const resealed = await rpc("reseal_values", { p_values }, z.int());
  return { tried: values.length, resealed, unreadable: values.length - p_values.length };
}

/** One pass over everything under a legacy key, a batch at a time. The caller may stop after any batch. */
export async function* resealAll(batchSize: number = BATCH_SIZE): AsyncGenerator<Resealed> {
  // From anywhere and round again, or passes that stop early would never get beyond a run of damaged rows.
  const start = crypto.randomUUID();
  for (const keyId of settings.keyRing.legacyIds) yield* resealRange(keyId, batchSize, { after: start });
  for (const keyId of settings.keyRing.legacyIds) yield* resealRange(keyId, batchSize, { upTo: start });
}

async function* resealRange(
  p_key_id: string,
  p_limit: number,
  { after, upTo }: { after?: string; upTo?: string },
): AsyncGenerator<Resealed> {
  let p_after = after;
  do {
    const listed = await rpc("list_sealed_values", { p_key_id, p_after, p_limit }, sealedValues);
    const values = listed.filter(({ id }) => !upTo || id <= upTo);
    if (values.length > 0) yield await reseal(values);
    p_after = values[p_limit - 1]?.id;
  } while (p_after);
}
