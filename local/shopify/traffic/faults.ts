import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type Shop, UsageError } from "../state/model.ts";

const target = {
  on: z.enum(["token", "graphql", "storefront"]),
  /** Only requests with this operation, as the request log names it. */
  operation: z.string().optional(),
  /** How many requests meet the fault; one by default. */
  times: z.union([z.int().positive(), z.literal("until-cleared")]).optional(),
};
/** Whether the fault strikes before the request has its effect (the default) or after. */
const when = z.enum(["before", "after"]).optional();

export const fault = z.discriminatedUnion("kind", [
  z.strictObject({ ...target, kind: z.literal("gateway-error"), status: z.int().min(500).max(599).optional() }),
  z.strictObject({ ...target, kind: z.literal("lost-answer") }),
  z.strictObject({ ...target, kind: z.literal("drop"), when }),
  z.strictObject({ ...target, kind: z.literal("hang"), when }),
  z.strictObject({ ...target, kind: z.literal("delay"), when, ms: z.number().nonnegative() }),
  z.strictObject({ ...target, kind: z.literal("hold"), when }),
  z.strictObject({ ...target, kind: z.literal("redirect"), location: z.url().optional() }),
  z.strictObject({ ...target, kind: z.literal("rate-limit"), retryAfter: z.number().nonnegative().optional() }),
  z.strictObject({ ...target, kind: z.literal("throttled"), waitMs: z.number().positive().optional() }),
  z.strictObject({ ...target, kind: z.literal("access-denied") }),
  z.strictObject({ ...target, kind: z.literal("malformed"), when }),
  z.strictObject({
    ...target,
    kind: z.literal("respond"),
    when,
    status: z.int().min(200).max(599),
    /** A string is sent as it is, anything else as JSON. */
    body: z.unknown().optional(),
    headers: z.record(z.string(), z.string()).optional(),
  }),
]);
export type Fault = z.infer<typeof fault>;

export class ArmedFault {
  readonly id: string = randomUUID();
  readonly fault: Fault;
  remaining: number;
  /** How many requests have reached the hold. */
  held = 0;
  readonly released: Promise<void>;
  release: () => void = () => {};

  constructor(fault: Fault) {
    this.fault = fault;
    this.remaining = fault.times === "until-cleared" ? Number.POSITIVE_INFINITY : (fault.times ?? 1);
    this.released = new Promise((resolve) => {
      this.release = resolve;
    });
  }
}

/** Each shop's faults, which requests meet in the order that they were added. */
export class FaultBoard {
  readonly #shops = new Map<Shop, ArmedFault[]>();

  add(shop: Shop, fault: Fault): ArmedFault {
    const armed = new ArmedFault(fault);
    const kept = this.#of(shop).filter((other) => other.remaining > 0 || other.fault.kind === "hold");
    this.#shops.set(shop, [...kept, armed]);
    return armed;
  }

  take(shop: Shop, endpoint: Fault["on"], operation: string): ArmedFault | undefined {
    const armed = this.#of(shop).find(
      ({ fault, remaining }) => remaining > 0 && fault.on === endpoint && (fault.operation ?? operation) === operation,
    );
    if (armed) armed.remaining--;
    return armed;
  }

  get(shop: Shop, id: string): ArmedFault {
    const armed = this.#of(shop).find((candidate) => candidate.id === id);
    if (!armed) throw new UsageError(`${shop.domain} has no fault ${id}.`);
    return armed;
  }

  /** Removes one fault, or all of the shop's, and lets the requests that they hold go on. */
  clear(shop: Shop, id?: string): void {
    const kept = this.#of(shop).filter((armed) => id !== undefined && armed.id !== id);
    for (const armed of this.#of(shop)) if (!kept.includes(armed)) armed.release();
    this.#shops.set(shop, kept);
  }

  #of(shop: Shop): ArmedFault[] {
    return this.#shops.get(shop) ?? [];
  }
}
