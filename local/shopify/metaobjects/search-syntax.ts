import { type Metaobject, numericId } from "./read.ts";

type Filter = (metaobject: Metaobject) => boolean;

const NAME = String.raw`(?:\\.|[^\s:()\\"'])(?:\\.|[^\s:()\\])*`;
const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const TERM = `(?:(${NAME}):([<>]=?)?)?(${QUOTED}|${NAME})`;
const TOKEN = new RegExp(String.raw`[()]|-(?=\S)|${TERM}|\S`, "gs");

const TEXTS = new Map<string | undefined, (metaobject: Metaobject) => string[]>([
  [undefined, ({ displayName, handle }) => [displayName, handle]],
  ["display_name", ({ displayName }) => [displayName]],
  ["handle", ({ handle }) => [handle]],
]);
/** How far a metaobject lies above the value. */
const RANGES = new Map<string | undefined, (metaobject: Metaobject, value: string) => number>([
  ["id", (metaobject, value) => numericId(metaobject) - Number(value)],
  ["updated_at", ({ updatedAt }, value) => Date.parse(updatedAt) - Date.parse(value)],
]);
const SIGNS: Record<string, number[]> = { "=": [0], "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };

/**
 * Shopify's search syntax, in which OR binds tighter than AND. A query that names an unknown field is ignored, and
 * one that breaks the grammar finds nothing.
 */
export function searchFilter(query: string): Filter {
  const tokens = [...query.matchAll(TOKEN)];
  let ignored = tokens.length === 0;
  let malformed = false;
  const take = (text: string): boolean => tokens[0]?.[0] === text && tokens.shift() !== undefined;

  function all(): Filter {
    const filters = [any()];
    while (take("AND") || (tokens[0] && tokens[0][0] !== ")")) filters.push(any());
    return (metaobject) => filters.every((filter) => filter(metaobject));
  }
  function any(): Filter {
    const filters = [term()];
    while (take("OR")) filters.push(term());
    return (metaobject) => filters.some((filter) => filter(metaobject));
  }
  function term(): Filter {
    // A dash before a space was read as a value.
    if ((tokens[0]?.[3] === undefined && take("-")) || take("NOT")) {
      const negated = term();
      return (metaobject) => !negated(metaobject);
    }
    if (take("(")) {
      const group = all();
      if (!take(")")) malformed = true;
      return group;
    }
    const [token, field, comparator = "=", value] = tokens.shift() ?? [];
    if (value === undefined || token === "AND" || token === "OR") malformed = true;
    const filter = comparison(field, comparator, value ?? "");
    if (!filter) ignored = true;
    return filter ?? (() => true);
  }

  const filter = all();
  if (ignored) return () => true;
  return malformed || tokens.length > 0 ? () => false : filter;
}

function comparison(field: string | undefined, comparator: string, written: string): Filter | undefined {
  const quoted = /^["']/.test(written);
  const value = (quoted ? written.slice(1, -1) : written).replace(/\\(.)/gs, "$1");
  const range = RANGES.get(field);
  if (range) return (metaobject) => SIGNS[comparator]?.includes(Math.sign(range(metaobject, value))) ?? false;

  const texts = TEXTS.get(field);
  if (!texts) return undefined;
  if (written === "*") return () => true;
  const isPrefix = !quoted && written.replace(/\\./gs, "_").endsWith("*");
  const phrase = isPrefix ? words(value).trimEnd() : words(value);
  if (!phrase.trim() || comparator !== "=") return () => false;
  return (metaobject) => texts(metaobject).some((text) => words(text).includes(phrase));
}

/** With a space on both sides of each word, so that `includes` finds only whole ones. */
function words(text: string): string {
  return ` ${
    text
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu)
      ?.join(" ") ?? ""
  } `;
}
