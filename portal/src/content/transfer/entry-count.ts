/** "1 entry", "1,500 entries". */
export function entryCount(count: number): string {
  return `${count.toLocaleString()} ${count === 1 ? "entry" : "entries"}`;
}
