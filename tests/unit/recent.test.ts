import { afterEach, expect, test, vi } from "vitest";
import { Recent } from "../../supabase/functions/_shared/platform/runtime/recent.ts";

afterEach(() => vi.useRealTimers());

test("a value goes at its own end, or after a minute", () => {
  vi.useFakeTimers();
  const recent = new Recent<string>();
  recent.set("short", "a", Date.now() + 1000);
  recent.set("long", "b", Date.now() + 3_600_000);
  expect([recent.get("short"), recent.get("long")]).toEqual(["a", "b"]);
  vi.advanceTimersByTime(1000);
  expect([recent.get("short"), recent.get("long")]).toEqual([undefined, "b"]);
  vi.advanceTimersByTime(59_000);
  expect(recent.get("long")).toBeUndefined();
});

test("it holds no more than 1,000", () => {
  const recent = new Recent<number>();
  for (let n = 0; n <= 1000; n++) recent.set(String(n), n);
  expect([recent.get("0"), recent.get("1000")]).toEqual([undefined, 1000]);
});
