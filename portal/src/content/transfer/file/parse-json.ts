import { visit } from "jsonc-parser";
import { jsonProblem } from "../../editor/json-problem.ts";
import { placeIn } from "../../text-place.ts";

/** Far beyond the format's four levels, and far short of what would overflow the parser's stack. */
const MAX_DEPTH = 100;

export function parseJson(text: string): unknown {
  const problem = jsonProblem(text);
  if (problem) throw new Error(problem);
  refuseRepeatedNames(text);
  return JSON.parse(text);
}

/** Of two values with one name, `JSON.parse` drops the first in silence. */
function refuseRepeatedNames(text: string): void {
  const namesByLevel: Set<string>[] = [];

  function enter(offset: number): void {
    if (namesByLevel.push(new Set()) <= MAX_DEPTH) return;
    throw new Error(`${placeIn(text, offset)}: there are too many brackets within brackets.`);
  }

  visit(text, {
    onObjectBegin: enter,
    onArrayBegin: enter,
    onObjectEnd: () => namesByLevel.pop(),
    onArrayEnd: () => namesByLevel.pop(),
    onObjectProperty(name, offset) {
      const names = namesByLevel.at(-1);
      if (names?.has(name)) throw new Error(`${placeIn(text, offset)}: "${name}" is given twice.`);
      names?.add(name);
    },
  });
}
