import { Dialog as BaseDialog } from "@base-ui/react/dialog";
import type { ReactNode } from "react";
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
        <BaseDialog.Popup className="dialog card stack" role={role}>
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

interface FormDialogProps extends DialogProps {
  submitLabel: string;
  onSubmit(): void;
  /** The mutation that `onSubmit` starts. */
  action: { isPending: boolean; error: Error | null };
  variant?: "primary" | "danger";
}

export function FormDialog(props: FormDialogProps): ReactNode {
  const { submitLabel, onSubmit, action, variant = "primary", children, ...dialog } = props;
  return (
    <Dialog {...dialog}>
      <Form onSubmit={onSubmit} error={action.error}>
        {children}
        <div className="actions end">
          <Button onClick={() => dialog.onClose()}>Cancel</Button>
          <Button type="submit" variant={variant} pending={action.isPending}>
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
