import { type ComponentProps, type ReactNode, useEffect } from "react";
import { type Answer, type Body, KustomizerError } from "../../backend/api.ts";
import { showsPageOutdated } from "../../backend/presses.ts";
import { queryClient, useApiQuery } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog, FormDialog } from "../../ui/dialog.tsx";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { EffectLists } from "./effect-lists.tsx";

export type AccessChange = Body<"access_change_get">;

export interface PreviewedDialogProps extends Omit<ComponentProps<typeof FormDialog>, "onSubmit" | "canSubmit"> {
  change: AccessChange;
  onSubmit(preview: Answer<"access_change_get">): void;
}

/** Asks the server what a change would do, and takes no yes before it has shown that. */
export function PreviewedDialog({ change, onSubmit, children, ...dialog }: PreviewedDialogProps): ReactNode {
  // Asked at each opening and after a failure. It never changes unasked while someone is reading it.
  const preview = useApiQuery("access_change_get", change, { staleTime: "static", gcTime: 0 });
  const { data, error, isFetching, refetch } = preview;
  const failure = dialog.action.error;
  const isRefused = showsPageOutdated(error) || (error instanceof KustomizerError && error.status === 403);

  useEffect(() => {
    if (failure) void refetch();
  }, [failure, refetch]);
  // The page behind is out of date too.
  useEffect(() => {
    if (isRefused)
      void queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== "access_change_get" });
  }, [isRefused]);

  if (isRefused) {
    return (
      <Dialog title={dialog.title} role="alertdialog" onClose={dialog.onClose}>
        <ErrorNotice error={error} />
        <div className="actions end">
          <Button onClick={() => dialog.onClose()}>Close</Button>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog {...dialog} canSubmit={data !== undefined && !isFetching} onSubmit={() => data && onSubmit(data)}>
      {children}
      <div className="stack" aria-live="polite">
        <QueryView query={preview}>{({ effects }) => <EffectLists effects={effects} />}</QueryView>
      </div>
    </FormDialog>
  );
}
