import { type ReactNode, useRef } from "react";
import { useApiMutation } from "../../backend/queries.ts";
import type { Effects } from "./effect-text.ts";
import { PreviewedDialog, type PreviewedDialogProps } from "./previewed-dialog.tsx";

interface AccessDialogProps extends Omit<PreviewedDialogProps, "action" | "onSubmit"> {
  /** `effects` is what has happened, since the server does what it showed or nothing. */
  onDone(effects: Effects): void;
}

/** Shows what a change would do to access, and makes just that change. */
export function AccessDialog({ onDone, ...dialog }: AccessDialogProps): ReactNode {
  const { operation, ...body } = dialog.change;
  const agreed = useRef<Effects>(null);
  const action = useApiMutation(operation, {
    onSuccess() {
      if (agreed.current) onDone(agreed.current);
      dialog.onClose();
    },
  });
  return (
    <PreviewedDialog
      variant="danger"
      role="alertdialog"
      {...dialog}
      action={action}
      onSubmit={({ effects, digest }) => {
        agreed.current = effects;
        action.mutate({ ...body, shown: { ...body.shown, digest } });
      }}
    />
  );
}
