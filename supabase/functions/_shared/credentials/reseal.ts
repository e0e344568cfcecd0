import { z } from "zod";
import { rpc } from "../platform/database/rpc.ts";
import { settings } from "../platform/settings/settings.ts";

const BATCH_SIZE = 500;

const sealedValues = z.array(z.object({ id: z.string(), sealed: z.string() }));

/** Rewrites values under the current key. One that has changed or gone since it was read is left alone. */
export async function reseal(values: z.infer<typeof sealedValues>): Promise<{ resealed: number; unreadable: number }> {
  const ring = settings.keyRing;
  const attempts = await Promise.all(
    values.map(async ({ id, sealed }) => {
      const text = await ring.open(sealed, id);
      return text === undefined ? [] : [{ id, sealed, resealed: await ring.seal(text, id) }];
    }),
  );
  const p_values = attempts.flat();
  return { resealed: await rpc("reseal_values", { p_values }, z.int()), unreadable: values.length - p_values.length };
}

/** One pass over everything under a legacy key, a batch at a time. The caller may stop after any batch. */
export async function* resealAll(): AsyncGenerator<{ resealed: number; unreadable: number }> {
  for (const p_key_id of settings.keyRing.legacyIds) {
    let p_after: string | undefined;
    do {
      const values = await rpc("list_sealed_values", { p_key_id, p_after, p_limit: BATCH_SIZE }, sealedValues);
      if (values.length > 0) yield await reseal(values);
      p_after = values[BATCH_SIZE - 1]?.id;
    } while (p_after);
  }
}
