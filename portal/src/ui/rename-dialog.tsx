import { type ReactNode, useState } from "react";
import { FormDialog } from "./dialog.tsx";
import { fieldError } from "./field-error.ts";
import { TextField } from "./fields.tsx";

interface RenameDialogProps {
  title: string;
  description: string;
  name: string;
  /** The mutation that `onRename` starts. */
  action: { isPending: boolean; error: Error | null };
  onRename(name: string): void;
  onClose(): void;
}

export function RenameDialog({ name: current, onRename, ...dialog }: RenameDialogProps): ReactNode {
  const [name, setName] = useState(current);
  return (
    <FormDialog {...dialog} submitLabel="Save" onSubmit={() => onRename(name)}>
      <TextField
        label="Name"
        required
        error={fieldError(dialog.action.error, "name")}
        value={name}
        onChange={setName}
      />
    </FormDialog>
  );
}
