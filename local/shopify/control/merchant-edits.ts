import { z } from "zod";
import { readMetaobject } from "../metaobjects/read.ts";
import type { Viewer } from "../metaobjects/viewer.ts";
import { deleteMetaobject, type UserError, upsertMetaobject } from "../metaobjects/write.ts";
import { entryHandle, entryStatus, type Handle, type Shop, UsageError } from "../state/model.ts";
import type { World } from "../world.ts";

export const merchantEdit = entryHandle.extend({
  fields: z.record(z.string(), z.string()).optional(),
  status: entryStatus.optional(),
});
export type MerchantEdit = z.infer<typeof merchantEdit>;

/** Stops at the first edit that Shopify would refuse. */
export function saveAsMerchant(world: World, shop: Shop, edits: MerchantEdit[]): void {
  for (const { fields = {}, status, ...handle } of edits) {
    const { userErrors } = upsertMetaobject({ world, shop, role: "merchant" }, handle, {
      fields: Object.entries(fields).map(([key, value]) => ({ key, value })),
      capabilities: status && { publishable: { status } },
    });
    throwIfRefused(handle, userErrors);
  }
}

export function deleteAsMerchant(world: World, shop: Shop, handle: Handle): void {
  const merchant: Viewer = { world, shop, role: "merchant" };
  throwIfRefused(handle, deleteMetaobject(merchant, readMetaobject(merchant, handle)?.id ?? "").userErrors);
}

function throwIfRefused({ type, handle }: Handle, userErrors: UserError[]): void {
  const reasons = userErrors.map(({ code, elementKey, message }) => `${code} ${elementKey ?? ""}(${message})`);
  if (reasons.length > 0) throw new UsageError(`${type}/${handle} is refused: ${reasons.join("; ")}`);
}
