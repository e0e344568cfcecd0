import { ApiError } from "../../api/api-error.ts";
import { pause } from "./deadline.ts";

const FIRST_POLL_MS = 40;
const MAX_POLL_MS = 400;

/** Repeats `attempt` until it gives a result. It gives none while another process holds the lease on `what`. */
export async function waitForTurn<Result>(
  what: string,
  maxWaitMs: number,
  attempt: () => Promise<Result | undefined>,
): Promise<Result> {
  const giveUpAt = Date.now() + maxWaitMs;
  for (let pollMs = FIRST_POLL_MS; Date.now() < giveUpAt; pollMs = Math.min(pollMs * 2, MAX_POLL_MS)) {
    const result = await attempt();
    if (result !== undefined) return result;
    await pause(pollMs);
  }
  throw new ApiError("SHOPIFY_UNAVAILABLE", { cause: `Another process held the ${what} for too long` });
}
