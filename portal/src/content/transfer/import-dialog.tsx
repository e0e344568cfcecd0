import { type ReactNode, useState } from "react";
import { queryClient } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { counted } from "../../ui/counted.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Field } from "../../ui/fields.tsx";
import { useIsShown } from "../../ui/is-shown.ts";
import { Notice } from "../../ui/notice.tsx";
import { toast } from "../../ui/toast.tsx";
import { MAX_FILE_BYTES, MEGABYTE } from "./file/format.ts";
import { readFile } from "./file/read-file.ts";
import { headline, ImportOutcome } from "./import-outcome.tsx";
import type { Job } from "./job.ts";
import { JobProgress } from "./job-progress.tsx";
import { PlanGroups } from "./plan-groups.tsx";
import { type ImportPlan, planImport } from "./plan-import.ts";
import { readEntries } from "./read-entries.ts";
import { type ImportReport, runImport } from "./run-import.ts";
import { type Subject, useJob } from "./use-job.ts";

interface ImportDialogProps {
  subject: Subject;
  storeName: string;
  onClose(): void;
}

/** Choose a file, see what it would do, confirm, and read what became of each entry. */
export function ImportDialog({ subject, storeName, onClose }: ImportDialogProps): ReactNode {
  const { definition } = subject;
  const preview = useJob(subject, previewFile);
  const run = useJob(subject, importPlan);
  const [isStopping, setIsStopping] = useState(false);
  const isShown = useIsShown();
  const plan = preview.data;

  async function importPlan(job: Job, confirmed: ImportPlan): Promise<ImportReport> {
    const report = await runImport(job, confirmed);
    // Leaving the page, or being signed out, takes the dialog away before it can say how far it got.
    if (!isShown.current) toast(headline(report));
    return report;
  }

  function leave(): void {
    if (run.isPending) {
      setIsStopping(true);
      run.stop();
      return;
    }
    // No sooner, since a page that finds its access gone would take the report with it.
    if (run.data) void queryClient.invalidateQueries();
    onClose();
  }

  function stage(): ReactNode {
    if (run.data) {
      return (
        <>
          <ImportOutcome report={run.data} />
          <PlanGroups key="done" definition={definition} plan={run.data} stage="done" />
        </>
      );
    }
    if (plan && run.isPending) {
      const { done, isWaiting } = run.progress;
      const label = `Importing: ${done.toLocaleString()} of ${counted(plan.writes.length, "entry", "entries")} done…`;
      return <JobProgress label={label} isWaiting={isWaiting} share={done / plan.writes.length} />;
    }
    if (plan) {
      return (
        <>
          {plan.writes.length === 0 ? (
            <Notice title="There is nothing to import" />
          ) : (
            <p>Nothing has been changed yet. This is what {preview.variables.name} would do. It deletes no entry.</p>
          )}
          <PlanGroups definition={definition} plan={plan} stage="planned" />
        </>
      );
    }
    if (preview.isPending) {
      const { done, isWaiting } = preview.progress;
      return (
        <JobProgress
          label={`Comparing with the store: read ${counted(done, "entry", "entries")}…`}
          isWaiting={isWaiting}
        />
      );
    }
    return (
      <>
        <ErrorNotice error={preview.error} />
        <FileChoice onChoose={preview.mutate} />
      </>
    );
  }

  const isOver = run.isSuccess || plan?.writes.length === 0;
  return (
    <Dialog title="Import entries" description={`${definition.name}, into ${storeName}`} onClose={leave}>
      {stage()}
      <div className="actions end">
        <Button onClick={leave} pending={run.isPending && isStopping}>
          {isOver ? "Close" : run.isPending ? "Stop" : "Cancel"}
        </Button>
        {plan && !isOver && (
          // It stays in place while pending, so that a double click does not land on Stop.
          <Button variant="primary" pending={run.isPending} onClick={() => run.mutate(plan)}>
            Import {counted(plan.writes.length, "entry", "entries")}
          </Button>
        )}
      </div>
    </Dialog>
  );
}

async function previewFile(job: Job, file: File): Promise<ImportPlan> {
  const entries = await readFile(file, job.definition.type);
  return planImport(job.definition, entries, await readEntries(job));
}

function FileChoice({ onChoose }: { onChoose(file: File): void }): ReactNode {
  const hint = `An exported JSON file, of up to ${MAX_FILE_BYTES / MEGABYTE} MB. You will see what it would change before anything is saved.`;
  return (
    <Field label="File" hint={hint}>
      {(control) => (
        <input
          {...control}
          className="transfer-file"
          type="file"
          accept=".json,.txt,application/json"
          onChange={({ target }) => {
            const file = target.files?.[0];
            // Otherwise the same file, once corrected, could not be chosen again.
            target.value = "";
            if (file) onChoose(file);
          }}
        />
      )}
    </Field>
  );
}
