import { type Node, parseTree } from "jsonc-parser";
import { compactJson, isJson } from "../json-text.ts";

/** Whatever lies deeper is one value, which keeps every walk over a tree within the stack. */
const MAX_DEPTH = 64;

/** A JSON value that keeps its own spelling, so that long numbers and the order of keys survive. */
export interface Json {
  /** As it was written, without white space. */
  text: string;
  /** An object's, by key. One that has a key twice has none here, since programs disagree on which counts. */
  members?: ReadonlyMap<string, Json>;
  /** A list's. */
  items?: Json[];
  /** For an object's member: its key, as it was written. */
  keyText?: string;
}

/** Undefined if it is not JSON, or is nested deeper than the parser can follow. */
export function readJson(text: string): Json | undefined {
  if (!isJson(text)) return undefined;
  const source = compactJson(text);
  let root: Node | undefined;
  try {
    root = parseTree(source);
  } catch {
    return undefined;
  }
  return root && jsonOf(root, source, 0);
}

function jsonOf(node: Node, source: string, depth: number): Json {
  const textOf = ({ offset, length }: Node): string => source.slice(offset, offset + length);
  const text = textOf(node);
  if (!node.children || depth === MAX_DEPTH) return { text };
  if (node.type === "array") return { text, items: node.children.map((item) => jsonOf(item, source, depth + 1)) };
  const members = new Map<string, Json>();
  for (const [key, value] of node.children.map(({ children = [] }) => children)) {
    if (!key || !value || members.has(key.value)) return { text };
    members.set(key.value, { ...jsonOf(value, source, depth + 1), keyText: textOf(key) });
  }
  return { text, members };
}

export function listOf(items: Json[]): Json {
  return { text: `[${items.map(({ text }) => text).join(",")}]`, items };
}

export function objectOf(members: ReadonlyMap<string, Json>): Json {
  return { text: `{${[...members.values()].map(({ keyText, text }) => `${keyText}:${text}`).join(",")}}`, members };
}

/** An item's `id`, if that is a number or a string with something in it. `7` and `"7"` are one id. */
export function idOf({ members }: Json): string | undefined {
  const text = members?.get("id")?.text ?? "";
  if (text.startsWith('"')) return JSON.parse(text) || undefined;
  return /^[-\d]/.test(text) ? text : undefined;
}
