import type { ReactNode } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { fieldName } from "../definitions.ts";
import { EntryGroup } from "./entry-group.tsx";
import type { ImportPlan, Refusal, Write } from "./plan-import.ts";

const TITLES = {
  planned: {
    created: "Will be created",
    changed: "Will be changed",
    unchanged: "Already the same",
    published: "Will go live",
    unpublished: "Will be unpublished",
    refused: "Cannot be imported",
  },
  done: {
    created: "Created",
    changed: "Changed",
    unchanged: "Already the same",
    published: "Went live",
    unpublished: "Unpublished",
    refused: "Not imported",
  },
};

interface PlanGroupsProps {
  definition: Definition;
  plan: ImportPlan & { unsure?: Refusal[] };
  stage: keyof typeof TITLES;
}

/** A plan's entries by what happens to them. Those that shoppers would notice are listed a second time. */
export function PlanGroups({ definition, plan, stage }: PlanGroupsProps): ReactNode {
  const titles = TITLES[stage];
  const writes = (fits: (write: Write) => boolean): { handle: string; notes: string[] }[] =>
    plan.writes.filter(fits).map((write) => ({ handle: write.handle, notes: [summary(definition, write)] }));
  const isNew = (write: Write): boolean => write.baseRevision === null;
  return (
    <div>
      <EntryGroup title={titles.created} entries={writes(isNew)} />
      <EntryGroup title={titles.changed} entries={writes((write) => !isNew(write))} />
      <EntryGroup title={titles.unchanged} entries={plan.unchanged.map((handle) => ({ handle }))} />
      <EntryGroup title={titles.published} tone="warning" entries={writes((write) => write.isLive)} />
      <EntryGroup
        title={titles.unpublished}
        tone="warning"
        entries={writes((write) => !isNew(write) && write.status === "DRAFT")}
      />
      <EntryGroup title="May or may not be imported" tone="danger" entries={withReasons(plan.unsure ?? [])} />
      <EntryGroup title={titles.refused} tone="danger" entries={withReasons(plan.refused)} />
    </div>
  );
}

function withReasons(entries: Refusal[]): { handle: string; notes: string[] }[] {
  return entries.map(({ handle, reasons }) => ({ handle, notes: reasons }));
}

function summary(definition: Definition, { baseRevision, status, fields, isLive }: Write): string {
  if (baseRevision === null) return isLive ? "New, and published" : "New, as a draft";
  const changes = fields.map(({ key, value }) => `${fieldName(definition, key)} ${value ? "changed" : "emptied"}`);
  if (status) changes.push(isLive ? "Published" : "Unpublished");
  else if (isLive) changes.push("Already published");
  return changes.join(" · ");
}
