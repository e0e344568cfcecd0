import { Budget } from "../platform/runtime/budget.ts";

/** For each turn, so that a slow server holds up no other task for long. */
const TURN_MS = 10_000;
const MAX_ROUNDS = 3;

export interface Task {
  /** Goes on from its last turn. Resolves to whether it stopped for want of budget. */
  work(budget: Budget): Promise<boolean>;
  countRemaining(): Promise<number>;
}

/** Gives each task an equal share, and then shares what is left among those that want more. Resolves to the unfinished. */
export async function shareBudget(units: number, tasks: Task[]): Promise<Task[]> {
  const unfinished = new Set(tasks);
  const wanting = new Set(tasks);
  let left = units;
  for (let round = 0; round < MAX_ROUNDS && left > 0; round++) {
    const share = left / wanting.size;
    for (const task of wanting) {
      const budget = new Budget(share, TURN_MS);
      if (!(await task.work(budget))) unfinished.delete(task);
      if (!unfinished.has(task) || budget.isOutOfTime) wanting.delete(task);
      left -= budget.spent;
    }
  }
  return [...unfinished];
}
