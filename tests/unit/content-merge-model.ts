// Two people edit a layout. Each section has an identity that the JSON does not show, so what they meant is known
// here without any guessing, and without any of the merge's code.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";

const LISTS = ["main", "footer"] as const;
const KINDS = ["text", "hero", "grid"];
const MOVES = ["retitle", "rewrite", "hide", "label", "insert", "replace", "copy", "delete", "reorder", "hand over"];

interface Section {
  who: string;
  list: (typeof LISTS)[number];
  shown: Record<string, unknown>;
}
type Layout = Section[];
type Sides = [base: Layout, mine: Layout, theirs: Layout];

// So few values that sections often look alike, or are the same.
const looks = fc.record({ kind: fc.nat(2), heading: fc.nat(3), text: fc.nat(1) });
const step = fc.record({ move: fc.constantFrom(...MOVES), item: fc.nat(59), to: fc.nat(59) });
const steps = fc.array(step, { minLength: 1, maxLength: 3 });

export const stories = fc.noBias(
  fc.record({
    main: fc.array(looks, { minLength: 1, maxLength: 6 }),
    footer: fc.array(looks, { maxLength: 2 }),
    mine: steps,
    theirs: steps,
  }),
);

export function play(story, ids: "no" | "some" | "all"): Sides {
  let made = 0;
  function section(list: Section["list"], kind: number, heading: string, text: string): Section {
    const who = `section ${++made}`;
    const id = ids === "all" || (ids === "some" && made % 2 === 0) ? { id: made } : {};
    return { who, list, shown: { ...id, kind: KINDS[kind % 3], heading, text, hidden: false } };
  }
  const base: Layout = LISTS.flatMap((list) =>
    story[list].map(({ kind, heading, text }) => section(list, kind, `${list} ${heading}`, `${list} ${text}`)),
  );

  // Left out is only what no reader of the text could tell from a plainer story: moving one of two sections that are
  // the same, or changing a section while its copy stands in for it.
  function edit(steps): Layout {
    const layout = structuredClone(base);
    const copied = new Set<Section>();
    const fresh = () => `new ${++made}`;
    for (const { move, item, to } of steps) {
      const at = item % layout.length;
      const chosen = layout[at];
      if (!chosen || copied.has(chosen)) continue;
      const { list, shown } = chosen;
      const put = (added: Section) => layout.splice(to % (layout.length + 1), 0, added);
      const hasTwin = [base, layout].some((each) =>
        each.some((other) => other.who !== chosen.who && isDeepStrictEqual(other.shown, looksIn(each, chosen.who))),
      );
      if (move === "retitle" || move === "rewrite") shown.heading = fresh();
      if (move === "rewrite") shown.text = fresh();
      if (move === "hide") shown.hidden = true;
      if (move === "label") shown.label = fresh();
      if (move === "insert") put(section(list, to, fresh(), fresh()));
      if (move === "replace") layout[at] = section(list, to, fresh(), fresh());
      if (move === "delete") layout.splice(at, 1);
      if (move === "copy") {
        put({ who: fresh(), list, shown: { ...shown } });
        copied.add(chosen);
      }
      if ((move === "reorder" || move === "hand over") && !hasTwin) {
        layout.splice(at, 1);
        put(move === "reorder" ? chosen : { ...chosen, list: list === "main" ? "footer" : "main" });
      }
    }
    return layout;
  }
  return [base, edit(story.mine), edit(story.theirs)];
}

export function textOf(layout: Layout) {
  const lists = LISTS.map((list) => [list, layout.filter((each) => each.list === list).map(({ shown }) => shown)]);
  return JSON.stringify(Object.fromEntries(lists));
}

function looksIn(layout: Layout, who: string) {
  return layout.find((each) => each.who === who)?.shown;
}

/** What is wrong with a merged text, if anything. */
export function faultIn(text: string, sides: Sides): string | undefined {
  const meant: Layout = [];
  for (const who of new Set(sides.flat().map((each) => each.who))) {
    const [base, mine, theirs] = sides.map((side) => side.find((each) => each.who === who));
    const left = mine ?? theirs;
    if (!base) meant.push(left);
    else if (mine && theirs) {
      const [was, my, their] = [base, mine, theirs].map(({ list, shown }) => ({ list, ...shown }));
      const changesOf = (side) => Object.entries(side).filter(([key, value]) => value !== was[key]);
      const { list, ...shown } = { ...was, ...Object.fromEntries([...changesOf(my), ...changesOf(their)]) };
      if (changesOf(my).some(([key, value]) => ({ list, ...shown })[key] !== value)) return `both changed ${who}`;
      meant.push({ who, list, shown });
    } else if (left && !isDeepStrictEqual(left, base)) return `${who} was both changed and deleted`;
  }
  const merged = JSON.parse(text);
  for (const list of LISTS) {
    const sections = meant.filter((each) => each.list === list);
    const isHere = (each: Section) => each.list === list && sections.some(({ who }) => who === each.who);
    const orders = sides.map((side) => side.filter(isHere).map(({ who }) => who));
    if (!readings(merged[list], sections).some((order) => isAsMeant(order, orders))) {
      return `${list} is not what the two meant`;
    }
  }
  return undefined;
}

/** Every order of the sections that looks exactly like this list. */
function readings(list: unknown[], sections: Layout): string[][] {
  if (list.length === 0) return sections.length === 0 ? [[]] : [];
  return sections
    .filter(({ shown }) => isDeepStrictEqual(shown, list[0]))
    .flatMap((first) => {
      const others = sections.filter((each) => each !== first);
      return readings(list.slice(1), others).map((rest) => [first.who, ...rest]);
    });
}

/** Two old sections have changed places if either side made them, and a new one has the old neighbours that it was given. */
function isAsMeant(order: string[], [base, ...sides]: string[][]): boolean {
  const precedes = (list: string[], one: string, other: string) => list.indexOf(one) < list.indexOf(other);
  const wasPassed = (one: string, other: string) => sides.some((side) => precedes(side, other, one));
  const oldAreRight = base.every((one, index) =>
    base.slice(index + 1).every((other) => precedes(order, other, one) === wasPassed(one, other)),
  );
  const newAreRight = sides.every((side) => {
    const seen = order.filter((who) => side.includes(who));
    const around = (list: string[], who: string) => `${list[list.indexOf(who) - 1]} ${list[list.indexOf(who) + 1]}`;
    return side.every((who) => base.includes(who) || around(seen, who) === around(side, who));
  });
  return oldAreRight && newAreRight;
}
