import type { ReactNode } from "react";
import { Badge } from "../ui/badge.tsx";
import { isWorking, PROBLEM_LABELS, problemsOf, type StoreState } from "./store-state.ts";

/** Whether the store has a token, and what is wrong with it. It is green only if the store can be used. */
export function ConnectionBadge({ store }: { store: StoreState }): ReactNode {
  return (
    <span className="badges">
      {store.connected && !store.held && <Badge tone={isWorking(store) ? "success" : "neutral"}>Connected</Badge>}
      {problemsOf(store).map((problem) => (
        <Badge key={problem} tone="warning">
          {PROBLEM_LABELS[problem]}
        </Badge>
      ))}
    </span>
  );
}
