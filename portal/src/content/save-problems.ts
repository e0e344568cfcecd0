import { KustomizerError } from "../../../client/index.ts";

export interface SaveProblems {
  byKey: Map<string, string>;
  /** About the entry as a whole. */
  others: string[];
}

/** Shopify and our own validation both point at a field by its position among those that were sent. */
export function saveProblems(error: Error | null, sent: { key: string }[]): SaveProblems {
  const problems: SaveProblems = { byKey: new Map(), others: [] };
  if (!(error instanceof KustomizerError)) return problems;
  const reported = [
    ...error.userErrors.map(({ field, message }) => ({ field: field?.join(".") ?? "", message })),
    ...(error.details.fields ?? []).map(({ field, message }) => ({
      field,
      message: `The ${field.split(".").at(-1)} ${message}.`,
    })),
  ];
  for (const { field, message } of reported) {
    const key = sent[Number(/\bfields\.(\d+)/.exec(field)?.[1])]?.key;
    if (key === undefined) problems.others.push(message);
    else problems.byKey.set(key, `${problems.byKey.get(key) ?? ""} ${message}`.trim());
  }
  return problems;
}
