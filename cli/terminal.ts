import { createInterface } from "node:readline";
import { UsageError } from "./errors.ts";

let answers: AsyncIterator<string> | undefined;

/** On stderr, which leaves stdout to the result. */
export function progress(line: string): void {
  console.error(printable(line));
}

/** The next line of stdin, typed or piped. Undefined once stdin has ended. */
export async function ask(question: string): Promise<string | undefined> {
  process.stderr.write(`${printable(question)} `);
  answers ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
  // An open stdin must keep the process alive only while it waits for an answer.
  process.stdin.ref?.();
  const { done, value } = await answers.next();
  process.stdin.unref?.();
  if (!process.stdin.isTTY) process.stderr.write("\n");
  return done ? undefined : value.trim();
}

/** Throws unless the answer is yes. */
export async function confirm(question: string): Promise<void> {
  const answer = await ask(`${question} [y/N]`);
  if (answer === undefined) throw new UsageError("Nobody answered, so this was not done. Add --yes to go ahead.");
  if (!/^y(es)?$/i.test(answer)) throw new Error("Cancelled.");
}

/** Rows in aligned columns. A missing value shows as a dash. */
export function table(rows: readonly (readonly unknown[])[]): string {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "-").replace(/\s+/g, " ")));
  const widths: number[] = [];
  for (const row of cells) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const lines = cells.map((row) => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  "));
  return lines.map((line) => line.trimEnd()).join("\n");
}

/** Merchants choose some of what we print, and control characters would let them drive the operator's terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}
