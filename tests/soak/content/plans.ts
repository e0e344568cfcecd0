import { isDeepStrictEqual } from "node:util";
import type { Page, State } from "./page.ts";

export const UPSERT = "shopify_metaobject_upsert";
export const DELETE = "shopify_metaobject_delete";
const BLANK = { title: null, layout: null, status: "DRAFT" };
/** Few enough that no round's own versions push the chosen one out of history. */
const RESTORABLE = 20;

/** A request, and the state that it leaves if it wins: now, or `over` another. */
export interface Plan {
  name: string;
  body: object;
  leaves: State;
  over(state: State): State;
}

function plan(page: Page, name: string, body: object, sets: Partial<State> | null): Plan {
  const over = (state: State) => sets && { ...(state ?? BLANK), ...sets };
  return { name, body, over, leaves: over(page.expected) };
}

export function planSave(page: Page): Plan {
  const title = page.newWord();
  return plan(page, UPSERT, { fields: [{ key: "title", value: title }] }, { title });
}

/** Any kind of change that would alter the page. */
export function planChange(page: Page): Plan {
  const { expected, dice } = page;
  const plans = [planSave(page), planSave(page)];
  if (expected) {
    const status = expected.status === "DRAFT" ? "ACTIVE" : "DRAFT";
    plans.push(plan(page, UPSERT, { status }, { status }), plan(page, DELETE, {}, null));
  }
  const version = dice.pick(page.versions.slice(-RESTORABLE).filter(({ state }) => state));
  if (version) {
    const { title, layout } = version.state;
    plans.push(plan(page, "history_restore", { id: version.id }, { title, layout }));
  }
  return dice.pick(plans.filter(({ leaves }) => !isDeepStrictEqual(leaves, expected)));
}

export const baseOf = (entry) => ({ base_revision: entry?.revision ?? null });
