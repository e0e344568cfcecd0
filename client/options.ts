/** A timer that is set for longer than this fires at once. It is 24 days. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** An option that counts something. It may be text, as from an environment variable, or Infinity. */
export function numberOption(name: string, value: unknown, least: number): number | undefined {
  if (value === undefined || value === null) return undefined;
  const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
  if (typeof number !== "number" || !(number >= least))
    throw new TypeError(`${name} must be a number, ${least} or more.`);
  return Math.min(number, MAX_TIMER_MS);
}

export function projectUrl(url: unknown): string {
  const trimmed = String(url)
    .trim()
    .replace(/(\/functions\/v1)?\/*$/, "");
  if (!/^https?:\/\/[^/\s]/i.test(trimmed)) throw new TypeError("url must be such as https://<project>.supabase.co.");
  return trimmed;
}
