import fc from "fast-check";
import type { Schema } from "./surface.ts";

const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems"] as const;
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems"] as const;

/** Why `now` would refuse something that `old` accepted. */
export function inputBreaks(old: Schema, now: Schema, path: string): string[] {
  return alternatives(old).flatMap((given) => {
    const takers = alternatives(now).filter((taker) => covers(taker, given));
    if (takers.length === 0) return `${path} no longer takes ${describe(given)}`;
    return fewest(takers.map((taker) => narrowings(given, taker, path)));
  });
}

/** Why a reader of `old` could fail on what `now` gives. */
export function outputBreaks(old: Schema, now: Schema, path: string): string[] {
  const [before, after] = [alternatives(old), alternatives(now)];
  const lostValues = before.filter((value) => "const" in value && !after.some((given) => covers(given, value)));
  const misfits = after.flatMap((given) => {
    // Lists of values may grow, as the list of reasons does.
    const readers = before.filter(({ type }) => covers({ type }, given));
    if (readers.length === 0) return `${path} may now be ${given.type ?? "anything"}`;
    return fewest(readers.map((reader) => losses(reader, given, path)));
  });
  return [...new Set([...lostValues.map((value) => `${path} is never ${describe(value)} now`), ...misfits])];
}

function narrowings(old: Schema, now: Schema, path: string): string[] {
  const tighter = [
    ...LOWER_BOUNDS.filter((bound) => (now[bound] ?? -Infinity) > (old[bound] ?? -Infinity)),
    ...UPPER_BOUNDS.filter((bound) => (now[bound] ?? Infinity) < (old[bound] ?? Infinity)),
    ...(now.format && now.format !== old.format ? ["format"] : []),
    ...(hasTighterPattern(old, now) ? ["pattern"] : []),
    ...(now.additionalProperties === false && old.additionalProperties !== false ? ["additionalProperties"] : []),
  ];
  return [
    // A single value has no bounds of its own to compare.
    ...("const" in old ? [] : tighter.map((rule) => `${path} has a tighter ${rule}`)),
    ...without(now.required, old.required).map((name) => `${path}: ${name} is newly required`),
    ...nestedBreaks(inputBreaks, old, now, path),
  ];
}

function losses(old: Schema, now: Schema, path: string): string[] {
  const optional = without(old.required, now.required).filter((name) => now.properties?.[name]);
  return [
    ...(old.format && old.format !== now.format ? [`${path} is no longer a ${old.format}`] : []),
    ...optional.map((name) => `${path}: ${name} is newly optional`),
    ...nestedBreaks(outputBreaks, old, now, path),
  ];
}

function nestedBreaks(compare: typeof inputBreaks, old: Schema, now: Schema, path: string): string[] {
  const values = ({ additionalProperties: each }: Schema): Schema => (typeof each === "object" ? each : {});
  return [
    ...Object.entries(old.properties ?? {}).flatMap(([name, field]) =>
      now.properties?.[name] ? compare(field, now.properties[name], `${path}: ${name}`) : `${path}: ${name} is gone`,
    ),
    ...(old.items ? compare(old.items, now.items ?? {}, `${path}[]`) : []),
    ...(typeof old.additionalProperties === "object" ? compare(values(old), values(now), `${path}: *`) : []),
  ];
}

/** Tried on samples of the old pattern, so that a wider one passes. */
function hasTighterPattern({ pattern, maxLength = Infinity }: Schema, now: Schema): boolean {
  if (!now.pattern || now.pattern === pattern) return false;
  if (!pattern) return true;
  const accepted = new RegExp(now.pattern);
  return (["small", "large"] as const)
    .flatMap((size) => fc.sample(fc.stringMatching(new RegExp(pattern), { size }), { seed: 1, numRuns: 500 }))
    .some((text) => text.length <= maxLength && !accepted.test(text));
}

/** Spells unions and enums out, so that each schema has at most one type and one value. */
function alternatives(schema: Schema): Schema[] {
  const { anyOf, oneOf = anyOf, enum: values, ...rest } = schema;
  if (oneOf) return oneOf.flatMap(alternatives);
  if (values) return values.map((value) => ({ ...rest, const: value }));
  return Array.isArray(rest.type) ? rest.type.map((type) => ({ ...rest, type })) : [rest];
}

function covers(wide: Schema, narrow: Schema): boolean {
  const coversType = !wide.type || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");
  return coversType && (!("const" in wide) || wide.const === narrow.const);
}

function describe(schema: Schema): string {
  return "const" in schema ? JSON.stringify(schema.const) : `every ${schema.type ?? "value"}`;
}

/** One alternative that fits is enough. Failing that, the nearest is reported. */
function fewest(candidates: string[][]): string[] {
  return candidates.reduce((best, each) => (each.length < best.length ? each : best));
}

function without(names: string[] = [], others: string[] = []): string[] {
  return names.filter((name) => !others.includes(name));
}
