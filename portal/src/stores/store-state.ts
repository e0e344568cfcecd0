import { serverNow } from "../backend/server-clock.ts";
import type { StoreSummary } from "./store.ts";

/** An organization's list has this much of each store too. */
export type StoreState = Omit<StoreSummary, "domains">;

const LICENCE_WARNING_MS = 14 * 24 * 3600_000;

/** The one word for each thing that can be wrong with a store, the most pressing first. */
export const PROBLEM_LABELS = {
  held: "On hold",
  disconnected: "Disconnected",
  needs_reconnect: "Needs reconnecting",
  no_owner: "No owner",
  licence_expired: "Licence expired",
  missing_scopes: "Missing permission",
  licence_ending: "Licence ends soon",
};

export type Problem = keyof typeof PROBLEM_LABELS;

const PROBLEMS = Object.keys(PROBLEM_LABELS) as Problem[];

export function problemsOf({ connected, held, needs_reconnect, license, missing_scopes }: StoreState): Problem[] {
  const has: Record<Problem, boolean> = {
    held,
    disconnected: !connected,
    needs_reconnect: needs_reconnect && !held,
    no_owner: !license,
    licence_expired: license?.active === false,
    missing_scopes: missing_scopes.length > 0 && !needs_reconnect && !held,
    licence_ending: license?.active === true && Date.parse(license.expiresAt ?? "") < serverNow() + LICENCE_WARNING_MS,
  };
  return PROBLEMS.filter((problem) => has[problem]);
}

export function needsAttention(store: StoreSummary): boolean {
  return problemsOf(store).length > 0;
}

/** For stores that need attention. */
export function byUrgency(one: StoreSummary, other: StoreSummary): number {
  const rank = (store: StoreSummary): number => PROBLEMS.indexOf(problemsOf(store)[0] as Problem);
  return rank(one) - rank(other);
}

/** Whether its content can be opened. */
export function isWorking(store: StoreState): boolean {
  return problemsOf(store).every((problem) => problem === "missing_scopes" || problem === "licence_ending");
}

/** A Disconnect is its owner's to undo. Anybody else who reconnected a held store would be asked to take it from them. */
export function shouldReconnect(store: StoreSummary): boolean {
  const { held, role, connected, needs_reconnect, missing_scopes, disconnected_at, uninstalled_at } = store;
  if (held || (disconnected_at && !uninstalled_at)) return role === "owner";
  return !connected || needs_reconnect || missing_scopes.length > 0;
}
