import { KustomizerError } from "./api.ts";

/** Whether a change may have been made in spite of this failure: no answer came, or the server broke off. */
export function mayHaveHappened(error: unknown): boolean {
  return error instanceof KustomizerError && (error.status ?? 500) >= 500;
}
