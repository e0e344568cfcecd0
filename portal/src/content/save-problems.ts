import { KustomizerError } from "../../../client/index.ts";

/** Stands for the handle among the keys. No field's key has a dot. */
export const HANDLE = "handle.handle";

export interface SaveProblems {
  byKey: Map<string, string>;
  /** About the entry as a whole. */
  others: string[];
}

export function saveProblems(error: Error | null, sent: { key: string }[], hasHandleField = false): SaveProblems {
  const problems: SaveProblems = { byKey: new Map(), others: [] };
  if (!(error instanceof KustomizerError)) return problems;
  const reported = [
    ...error.userErrors.map(({ field, message, elementKey }) => ({
      path: field?.join(".") ?? "",
      message,
      elementKey,
    })),
    ...(error.details.fields ?? []).map(({ field, message }) => ({
      path: field,
      message: `The ${field.split(".").at(-1)} ${message}.`,
      elementKey: undefined,
    })),
  ];
  for (const { path, message, elementKey } of reported) {
    const key = keyAt(path, elementKey, sent);
    if (key) problems.byKey.set(key, `${problems.byKey.get(key) ?? ""} ${message}`.trim());
    else if (path === HANDLE && hasHandleField) problems.byKey.set(HANDLE, message);
    else problems.others.push(message);
  }
  return problems;
}

/** The fields that a save was refused for because the type no longer has them. */
export function goneKeys(error: unknown, sent: { key: string }[]): string[] {
  if (!(error instanceof KustomizerError)) return [];
  const keys = error.userErrors
    .filter(({ code }) => code === "UNDEFINED_OBJECT_FIELD")
    .map(({ field, elementKey }) => keyAt(field?.join(".") ?? "", elementKey, sent));
  return sent.map(({ key }) => key).filter((key) => keys.includes(key));
}

/** Shopify names a field by its key. Our own validation points at its position among those that were sent. */
function keyAt(path: string, elementKey: string | null | undefined, sent: { key: string }[]): string | undefined {
  return elementKey ?? sent[Number(/\bfields\.(\d+)/.exec(path)?.[1])]?.key;
}
