import type { ReactNode } from "react";
import { counted } from "../../ui/counted.ts";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Notice } from "../../ui/notice.tsx";
import type { ImportReport } from "./run-import.ts";

export function ImportOutcome({ report }: { report: ImportReport }): ReactNode {
  const { left, refused, unsure, failure } = report;
  if (left.length > 0) {
    return (
      <>
        <Notice tone="warning" title={headline(report)}>
          It stopped at “{left[0]?.handle}”. Import the same file again to finish.
        </Notice>
        <ErrorNotice error={failure} />
      </>
    );
  }
  const notes = [
    refused.length > 0 &&
      `${counted(refused.length, "entry", "entries")} could not be imported. The reasons are below.`,
    unsure.length > 0 &&
      `${counted(unsure.length, "entry", "entries")} may not have been saved. Import the same file again to make sure.`,
  ].filter(Boolean);
  return (
    <Notice tone={notes.length > 0 ? "warning" : "success"} title={headline(report)}>
      {notes.length > 0 && notes.join(" ")}
    </Notice>
  );
}

export function headline({ writes, left }: ImportReport): string {
  const imported = `Imported ${counted(writes.length, "entry", "entries")}`;
  return left.length > 0 ? `${imported}, and stopped with ${left.length.toLocaleString()} to go` : imported;
}
