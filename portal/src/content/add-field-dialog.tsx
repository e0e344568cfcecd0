import { type ReactNode, useState } from "react";
import { FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";

interface AddFieldDialogProps {
  shownKeys: string[];
  onAdd(key: string): void;
  onClose(): void;
}

export function AddFieldDialog({ shownKeys, onAdd, onClose }: AddFieldDialogProps): ReactNode {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState<string>();

  function add(): void {
    const key = typed.trim();
    if (shownKeys.includes(key)) {
      setError("This field is on the page already.");
    } else if (!/^[\w-]{1,64}$/.test(key)) {
      setError("A key is 1 to 64 letters, digits, - or _.");
    } else {
      onAdd(key);
      onClose();
    }
  }

  return (
    <FormDialog
      title="Add a field"
      description="Use a key from this type's definition in Shopify. The other fields appear once the entry is saved."
      submitLabel="Add"
      action={{ isPending: false, error: null }}
      onSubmit={add}
      onClose={onClose}
    >
      <TextField
        label="Key"
        required
        autoCapitalize="none"
        spellCheck={false}
        error={error}
        value={typed}
        onChange={setTyped}
      />
    </FormDialog>
  );
}
