import { isDeepStrictEqual } from "node:util";
import { eventually } from "../fleet.ts";
import { BrokenPromise, type Page, type State, stateOf } from "./page.ts";
import { baseOf, DELETE, type Plan, planChange, planSave, UPSERT } from "./plans.ts";

const someEditors = ({ dice, editors }: Page) => dice.sample(editors, dice.pick([2, 3, 4]));

/**
 * A change with no base goes ahead. But if its process was killed, its repeat may be told that it cannot be sure of
 * undoing nobody, and the editor then asks anew.
 */
async function insist(page: Page, editor: string, { name, body }: Plan) {
  const answer = await page.ask(editor, name, page.action(body));
  if (answer.ok) return;
  if (!page.fleet.hasKilled || !answer.message.includes("may have been made")) {
    throw new BrokenPromise("repeat", `${name} conflicted with no base`);
  }
  await page.ask(editor, name, body);
}

/** One editor's change, which nobody stands in the way of. */
async function changeAlone(page: Page, hasKey?: boolean) {
  const [editor, plan, before] = [page.dice.pick(page.editors), planChange(page), page.expected];
  const body = page.action({ ...plan.body, ...baseOf(await page.read(editor)) }, hasKey);
  const answer = await page.ask(editor, plan.name, body);
  if (!answer.ok) throw new BrokenPromise("repeat", `${plan.name} conflicted with nobody`);
  page.acknowledge(plan.leaves);
  return { answer, plan, before, body, send: (again: object) => page.ask(editor, plan.name, again) };
}

async function raceFromOneRevision(page: Page) {
  const base = baseOf(await page.read());
  const plans = someEditors(page).map((editor) => ({ editor, ...planChange(page) }));
  const answers = await Promise.all(
    plans.map(({ editor, name, body }) => page.ask(editor, name, page.action({ ...body, ...base }))),
  );
  const winners = plans.filter((_, at) => answers[at].ok);
  if (winners.length !== 1) throw new BrokenPromise("winners", `${winners.length} changes won from one revision`);
  page.acknowledge(winners[0].leaves);
}

/** Each editor adds a word to the one JSON field, and starts again from what a conflict shows. */
async function addToOneField(page: Page) {
  const listIn = (state: State): string[] => JSON.parse(state?.layout ?? "[]");
  const words = [];
  async function add(editor: string): Promise<State> {
    const word = page.newWord();
    words.push(word);
    for (let entry = await page.read(editor); ; ) {
      // Their own write, whose process died, and which another editor has built on since.
      if (listIn(stateOf(entry)).includes(word)) return stateOf(entry);
      const fields = [{ key: "layout", value: JSON.stringify([...listIn(stateOf(entry)).slice(-20), word]) }];
      const answer = await page.ask(editor, UPSERT, page.action({ fields, ...baseOf(entry) }));
      if (answer.ok) return stateOf(answer.metaobject);
      entry = answer.details.metaobject;
    }
  }
  const states = await Promise.all(someEditors(page).map(add));
  const count = (state: State) => listIn(state).filter((word) => words.includes(word)).length;
  for (const state of states.sort((a, b) => count(a) - count(b))) page.acknowledge(state);
  if (count(page.expected) !== words.length) throw new BrokenPromise("lost", `Not all of ${words} are in the layout`);
}

async function saveWithNoBase(page: Page) {
  const plans = someEditors(page).map((editor) => ({ editor, ...planSave(page) }));
  await Promise.all(plans.map((plan) => insist(page, plan.editor, plan)));
  // Any of them may be the last.
  const { title } = stateOf(await page.read());
  const isLast = ({ leaves }: Plan) => Number(leaves.title === title);
  for (const { leaves } of plans.sort((a, b) => isLast(a) - isLast(b))) page.acknowledge(leaves);
}

async function editOutside(page: Page) {
  const base = baseOf(await page.read());
  const stale = planChange(page);
  await page.lastWriteEnded();
  await page.editOutside(page.expected && page.dice.chance(0.2) ? null : planSave(page).leaves);
  const { ok } = await page.ask(page.dice.pick(page.editors), stale.name, { ...stale.body, ...base });
  if (ok) throw new BrokenPromise("winners", `${stale.name} won against an outside edit`);
}

/** The write is refused for now, and the merchant edits before our next request reaches Shopify. */
async function editDuringOurWait(page: Page) {
  const { dice, shop } = page;
  const { shopify } = page.stack;
  const [editor, plan] = [dice.pick(page.editors), planChange(page)];
  const theirs = page.expected && plan.leaves && dice.chance(0.2) ? null : planSave(page).leaves;
  const base = dice.chance(0.5) && baseOf(await page.read());
  const fault = dice.pick([
    { kind: "rate-limit", retryAfter: 0.1 },
    { kind: "throttled", waitMs: 100 },
    { kind: "gateway-error" },
  ] as const);
  await page.lastWriteEnded();
  await shopify.clearFaults(shop);
  const read = await shopify.hold(shop, { on: "graphql", when: "after" });
  const operation = plan.name === DELETE ? "metaobjectDelete" : "metaobjectUpsert";
  await shopify.addFault(shop, { on: "graphql", operation, ...fault });
  const next = await shopify.hold(shop, { on: "graphql", times: "until-cleared" });

  async function interfere() {
    await eventually("our read", () => read.reached().then(() => read.release().then(() => true)));
    await eventually("our next request", () => next.reached().then(() => true));
    await page.editOutside(theirs);
    await shopify.clearFaults(shop);
  }
  const changing = base
    ? page.ask(editor, plan.name, page.action({ ...plan.body, ...base }))
    : insist(page, editor, plan);
  const [answer] = await Promise.all([changing, interfere()]);
  if (!base) page.acknowledge(plan.over(theirs));
  else if (answer?.ok) throw new BrokenPromise("lost", `${plan.name} overwrote an edit that was made while it waited`);
}

async function loseOurAnswer(page: Page) {
  const { answer, body, before, send } = await changeAlone(page);
  const isSuperseded = page.dice.chance(0.5);
  // Only a key tells a repeat from a new action once the page is back at its base.
  if (isSuperseded) await (body.idempotency_key && page.dice.chance(0.5) ? undo(page, before) : saveWithNoBase(page));
  const { superseded = false, ...again } = await send(body);
  if (!isDeepStrictEqual(again, answer)) throw new BrokenPromise("repeat", "A repeat got another answer");
  if (superseded !== isSuperseded) throw new BrokenPromise("untrue", `A repeat said superseded: ${superseded}`);
}

/** Another change puts the page back as it was. */
async function undo(page: Page, state: State) {
  const fields = state && ["title", "layout"].map((key) => ({ key, value: state[key] }));
  await page.ask(page.editors[0], state ? UPSERT : DELETE, { fields, status: state?.status });
  page.acknowledge(state);
}

/** A second press with the values of the first. It is carried out if the page is at its base, and refused if not. */
async function sendSameValuesAnew(page: Page) {
  const { plan, body, before, send } = await changeAlone(page, true);
  await page.dice.pick([async () => {}, () => undo(page, before), () => saveWithNoBase(page)])();
  const isAtBase = isDeepStrictEqual(page.expected, before);
  const { ok } = await send(page.action(body, true));
  if (ok !== isAtBase) {
    throw new BrokenPromise("untrue", `A new ${plan.name} was ${ok ? "taken for a repeat" : "refused at its base"}`);
  }
  if (ok) page.acknowledge(plan.leaves);
}

/** The entry is then closed for some seconds, since the write that got no answer may yet land. */
async function loseShopifysAnswer(page: Page) {
  const fault = page.dice.pick([
    { kind: "lost-answer" },
    { kind: "lost-answer", times: 4 },
    { kind: "drop", when: "before" },
    { kind: "delay", ms: 8000 },
  ] as const);
  await page.stack.shopify.addFault(page.shop, { on: "graphql", operation: "metaobjectUpsert", ...fault });
  await page.dice.pick([changeAlone, raceFromOneRevision, addToOneField])(page);
}

/** Every story's requests die with this one's. */
export async function killDuringWrite(page: Page) {
  const when = page.dice.pick(["before", "after"] as const);
  const hold = await page.stack.shopify.hold(page.shop, { on: "graphql", operation: "metaobjectUpsert", when });
  const killing = hold.reached().then(() => page.fleet.kill().then(hold.release));
  await Promise.all([killing, page.dice.pick([addToOneField, saveWithNoBase])(page)]);
}

/** How often each kind of round comes, and how it goes. */
export const ROUNDS: Record<string, [weight: number, play: (page: Page) => Promise<unknown>]> = {
  "change alone": [8, changeAlone],
  "race from one revision": [12, raceFromOneRevision],
  "add to one field together": [6, addToOneField],
  "save together with no base": [6, saveWithNoBase],
  "edit outside": [10, editOutside],
  "edit outside while we wait": [4, editDuringOurWait],
  "send the same values anew": [5, sendSameValuesAnew],
  "lose our answer": [7, loseOurAnswer],
  "lose Shopify's answer": [1, loseShopifysAnswer],
};
