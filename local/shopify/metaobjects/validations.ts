import { z } from "zod";
import type { FieldType } from "./field-types.ts";

/** Whether a field's stored items pass. A field that is no list has one item. */
type Check = (limit: string, items: string[], type: FieldType) => boolean;

function each(check: (limit: string, item: string, type: FieldType) => boolean): Check {
  return (limit, items, type) => items.every((item) => check(limit, item, type));
}

function excess(limit: string, item: string, { magnitude }: FieldType): number {
  return magnitude ? magnitude(item) - magnitude(limit) : [...item].length - Number(limit);
}

export const CHECKS = {
  min: each((limit, item, type) => excess(limit, item, type) >= 0),
  max: each((limit, item, type) => excess(limit, item, type) <= 0),
  choices: each((limit, item) => JSON.parse(limit).includes(item)),
  regex: each((limit, item) => new RegExp(limit).test(item)),
  max_precision: each((limit, item) => (item.split(".")[1] ?? "").length <= Number(limit)),
  scale_min: each((limit, item) => Number(JSON.parse(item).scale_min) === Number(limit)),
  scale_max: each((limit, item) => Number(JSON.parse(item).scale_max) === Number(limit)),
  "list.min": (limit, items) => items.length >= Number(limit),
  "list.max": (limit, items) => items.length <= Number(limit),
} satisfies Record<string, Check>;

/** Only those that are enforced, so that no definition promises a check that the simulator skips. */
export const validation = z.strictObject({
  name: z.enum(Object.keys(CHECKS) as (keyof typeof CHECKS)[]),
  value: z.string(),
});
