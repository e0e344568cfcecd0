import { sha256Hex } from "../crypto/digest.ts";

/** What `internal.recall` takes. */
export type Idempotency = { key: string; digest: string };

/** `body` is the validated one, whose fields are always in one order. Undefined if it has no key. */
export function idempotencyOf(
  operation: string,
  body: { idempotency_key?: string | null | undefined },
): Idempotency | undefined {
  const { idempotency_key: key } = body;
  return key ? { key, digest: sha256Hex(JSON.stringify([operation, body])) } : undefined;
}
