import { inputBreaks, outputBreaks } from "./compare-schemas.ts";
import type { Schema, Surface } from "./surface.ts";

/** Each way in which a program written against `released` could fail against `current`. */
export function surfaceBreaks(released: Surface, current: Surface): string[] {
  const { facts = [], urls = [] } = released;
  const isServed = (url: string): boolean => (current.urls ?? []).some(({ pattern }) => new RegExp(pattern).test(url));
  return [
    ...facts.filter((fact) => !current.facts?.includes(fact)).map((fact) => `no longer true: ${fact}`),
    ...urls.flatMap(({ examples }) => examples.filter((url) => !isServed(url)).map((url) => `${url} is not served`)),
    ...schemaBreaks(inputBreaks, released.inputs, current.inputs),
    ...schemaBreaks(outputBreaks, released.outputs, current.outputs),
  ];
}

function schemaBreaks(
  compare: typeof inputBreaks,
  released: Record<string, Schema> = {},
  current: Record<string, Schema> = {},
): string[] {
  return Object.entries(released).flatMap(([name, old]) =>
    current[name] ? compare(old, current[name], name) : `${name} is gone`,
  );
}
