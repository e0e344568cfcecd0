import { Dialog as BaseDialog } from "@base-ui/react/dialog";
import { type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import { Button } from "./button.tsx";
import { Form } from "./form.tsx";

interface DialogProps {
  title: string;
  description?: ReactNode;
  onClose(): void;
  role?: "dialog" | "alertdialog";
  children?: ReactNode;
}

/** Open for as long as it is rendered, so that each opening starts afresh: `{isOpen && <Dialog ... />}`. */
export function Dialog({ title, description, onClose, role = "dialog", children }: DialogProps): ReactNode {
  return (
    // A stray click outside would lose what was typed, or a secret that is shown only once.
    <BaseDialog.Root open onOpenChange={() => onClose()} disablePointerDismissal>
      <BaseDialog.Portal>
        <BaseDialog.Backdrop className="dialog-backdrop" />
        <BaseDialog.Popup className="dialog card stack" role={role} onClickCapture={ignoreSecondClick}>
          <div>
            <BaseDialog.Title>{title}</BaseDialog.Title>
            {description && <BaseDialog.Description className="muted">{description}</BaseDialog.Description>}
          </div>
          {children}
        </BaseDialog.Popup>
      </BaseDialog.Portal>
    </BaseDialog.Root>
  );
}

/** The second half of a double click may land on a button that the first has just put there, such as Done. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail > 1 && event.target instanceof Element && event.target.closest(".actions.end > button")) {
    event.preventDefault();
    event.stopPropagation();
  }
}

interface FormDialogProps extends DialogProps {
  submitLabel: string;
  onSubmit(): void;
  /** The mutation that `onSubmit` starts. */
  action: { isPending: boolean; error: Error | null };
  variant?: "primary" | "danger";
  canSubmit?: boolean;
}

/** It stays open while its action is under way: closing would call nothing off, and would hide the outcome. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const { submitLabel, onSubmit, action, variant = "primary", canSubmit = true, onClose, children, ...dialog } = props;
  const buttons = useRef<HTMLDivElement>(null);
  // The failure is said at the top, which a long dialog has scrolled away from.
  useEffect(() => {
    if (action.error) buttons.current?.closest(".dialog")?.scrollTo({ top: 0 });
  }, [action.error]);
  return (
    <Dialog {...dialog} onClose={() => action.isPending || onClose()}>
      <Form onSubmit={onSubmit} error={action.error}>
        {children}
        <div className="actions end" ref={buttons}>
          <Button disabled={action.isPending} onClick={() => onClose()}>
            Cancel
          </Button>
          <Button type="submit" variant={variant} disabled={!canSubmit} pending={action.isPending}>
            {submitLabel}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

/** Asks before something that is hard to undo. The focus starts on Cancel. */
export function ConfirmDialog(props: Omit<FormDialogProps, "role">): ReactNode {
  return <FormDialog variant="danger" {...props} role="alertdialog" />;
}
