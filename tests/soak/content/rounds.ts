import { isDeepStrictEqual } from "node:util";
import { BrokenPromise, type Page, type State, stateOf } from "./page.ts";

const UPSERT = "shopify_metaobject_upsert";
const BLANK = { title: null, layout: null, status: "DRAFT" };
/** Few enough that no round's own versions push the chosen one out of history. */
const RESTORABLE = 20;

/** A request, and the state that it leaves if it wins. */
interface Plan {
  name: string;
  body: object;
  leaves: State;
}

function planSave(page: Page): Plan {
  const title = page.newWord();
  const leaves = { ...(page.expected ?? BLANK), title };
  return { name: UPSERT, body: { fields: [{ key: "title", value: title }] }, leaves };
}

/** Any kind of change that would alter the page. */
function planChange(page: Page): Plan {
  const { expected, dice } = page;
  const plans = [planSave(page), planSave(page)];
  if (expected) {
    const status = expected.status === "DRAFT" ? "ACTIVE" : "DRAFT";
    plans.push({ name: UPSERT, body: { status }, leaves: { ...expected, status } });
    plans.push({ name: "shopify_metaobject_delete", body: {}, leaves: null });
  }
  const version = dice.pick(page.versions.slice(-RESTORABLE).filter(({ state }) => state));
  if (version) {
    const leaves = { ...version.state, status: (expected ?? BLANK).status };
    plans.push({ name: "history_restore", body: { id: version.id }, leaves });
  }
  return dice.pick(plans.filter(({ leaves }) => !isDeepStrictEqual(leaves, expected)));
}

const baseOf = (entry) => ({ base_revision: entry?.revision ?? null });
const someEditors = ({ dice, editors }: Page) => dice.sample(editors, dice.pick([2, 3, 4]));

/** One editor's change, which nobody stands in the way of. */
async function changeAlone(page: Page) {
  const [editor, plan] = [page.dice.pick(page.editors), planChange(page)];
  const body = { ...plan.body, ...baseOf(await page.read(editor)) };
  const answer = await page.ask(editor, plan.name, body);
  if (!answer.ok) throw new BrokenPromise("repeat", `${plan.name} conflicted with nobody`);
  page.acknowledge(plan.leaves);
  return { answer, repeat: () => page.ask(editor, plan.name, body) };
}

async function raceFromOneRevision(page: Page) {
  const base = baseOf(await page.read());
  const plans = someEditors(page).map((editor) => ({ editor, ...planChange(page) }));
  const answers = await Promise.all(
    plans.map(({ editor, name, body }) => page.ask(editor, name, { ...body, ...base })),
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
      const answer = await page.ask(editor, UPSERT, { fields, ...baseOf(entry) });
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
  await Promise.all(plans.map(({ editor, name, body }) => page.ask(editor, name, body)));
  // Any of them may be the last.
  const { title } = stateOf(await page.read());
  const isLast = ({ leaves }: Plan) => Number(leaves.title === title);
  for (const { leaves } of plans.sort((a, b) => isLast(a) - isLast(b))) page.acknowledge(leaves);
}

async function editOutside(page: Page) {
  const base = baseOf(await page.read());
  const stale = planChange(page);
  await page.editOutside(page.expected && page.dice.chance(0.2) ? null : planSave(page).leaves);
  const { ok } = await page.ask(page.dice.pick(page.editors), stale.name, { ...stale.body, ...base });
  if (ok) throw new BrokenPromise("winners", `${stale.name} won against an outside edit`);
}

async function loseOurAnswer(page: Page) {
  const { answer, repeat } = await changeAlone(page);
  if (page.dice.chance(0.5)) await saveWithNoBase(page);
  if (!isDeepStrictEqual(await repeat(), answer)) throw new BrokenPromise("repeat", "A repeat got another answer");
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
  "lose our answer": [7, loseOurAnswer],
  "lose Shopify's answer": [1, loseShopifysAnswer],
};
