import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../ui/button.tsx";
import { counted } from "../../ui/counted.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Notice } from "../../ui/notice.tsx";
import { JobProgress } from "./job-progress.tsx";
import { type Export, runExport } from "./run-export.ts";
import { type Subject, useJob } from "./use-job.ts";

/** A browser may still be asking where to save the file. */
const DOWNLOAD_LIFETIME_MS = 5 * 60_000;

export function ExportAction({ subject, storeName }: { subject: Subject; storeName: string }): ReactNode {
  const job = useJob<void, Export>(subject, runExport);

  function start(): void {
    job.mutate(undefined, {
      onSuccess({ files: [file, ...others] }) {
        // Browsers block a run of downloads that nobody clicked for.
        if (file && others.length === 0) download(file);
      },
    });
  }

  return (
    <>
      <Button icon={Download} onClick={start}>
        Export
      </Button>
      {!job.isIdle && (
        <Dialog
          title="Export entries"
          description={`${subject.definition.name}, from ${storeName}`}
          onClose={job.cancel}
        >
          {job.isPending && (
            <JobProgress
              label={`Read ${counted(job.progress.done, "entry", "entries")}…`}
              isWaiting={job.progress.isWaiting}
            />
          )}
          <ErrorNotice error={job.error} onRetry={start} />
          {job.data && <ExportedFiles {...job.data} />}
          <div className="actions end">
            <Button onClick={job.cancel}>{job.isPending ? "Cancel" : "Close"}</Button>
          </div>
        </Dialog>
      )}
    </>
  );
}

function ExportedFiles({ count, files }: Export): ReactNode {
  const isSplit = files.length > 1;
  const buttons = files.map((file, index) => (
    <Button key={file.name} icon={Download} onClick={() => download(file)}>
      {isSplit ? `Download file ${index + 1}` : "Download again"}
    </Button>
  ));
  return isSplit ? (
    <Notice tone="warning" title={`Download all ${files.length} files`} actions={buttons}>
      The {counted(count, "entry", "entries")} are too large for one file. Each file can be imported on its own.
    </Notice>
  ) : (
    <Notice tone="success" title={`Exported ${counted(count, "entry", "entries")}`} actions={buttons}>
      Look for {files[0]?.name} in your downloads.
    </Notice>
  );
}

function download(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}
