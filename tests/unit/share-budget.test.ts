import { expect, test } from "vitest";
import { shareBudget } from "../../supabase/functions/_shared/maintenance/share-budget.ts";

function task(waiting: number, cost = 1, surprise = 0) {
  const own = {
    done: 0,
    async work(budget) {
      for (; own.done < waiting && budget.affords(cost) > 0; own.done++) budget.spend(cost + surprise);
      return own.done < waiting;
    },
    countRemaining: async () => waiting - own.done,
  };
  return own;
}

test.each([
  ["busy tasks get equal shares", [task(999), task(999, 2), task(999, 5)], [40, 20, 8]],
  ["a lone task gets everything, wherever it stands", [task(999), task(0), task(0)], [120, 0, 0]],
  ["what one leaves goes equally to the others", [task(999), task(10), task(999)], [55, 10, 55]],
  ["one that overspends starves no other", [task(999, 1, 500), task(999), task(999)], [1, 40, 40]],
])("%s", async (_name, tasks, done) => {
  const unfinished = await shareBudget(120, tasks);
  expect(tasks.map((each) => each.done)).toEqual(done);
  expect(unfinished).toEqual(tasks.filter((each) => each.done > 0 && each.done !== 10));
});
