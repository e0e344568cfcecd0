import { type ReactNode, useState } from "react";
import { fieldError } from "../backend/field-error.ts";
import { useApiMutation } from "../backend/queries.ts";
import { ConfirmDialog, FormDialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/fields.tsx";
import { toast } from "../ui/toast.tsx";
import type { StoreKey } from "./store-key.ts";

interface KeyDialogProps {
  domain: string;
  storeKey: StoreKey;
  onClose(): void;
}

export function RenameKeyDialog({ domain, storeKey, onClose }: KeyDialogProps): ReactNode {
  const [name, setName] = useState(storeKey.name);
  const rename = useApiMutation("store_api_key_rename", {
    onSuccess() {
      toast("The key is renamed.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Rename this key"
      description="The key itself stays the same."
      submitLabel="Save"
      action={rename}
      onSubmit={() => rename.mutate({ domain, id: storeKey.id, name })}
      onClose={onClose}
    >
      <TextField label="Name" required error={fieldError(rename.error, "name")} value={name} onChange={setName} />
    </FormDialog>
  );
}

export function RevokeKeyDialog({ domain, storeKey, onClose }: KeyDialogProps): ReactNode {
  const revoke = useApiMutation("store_api_key_revoke", {
    onSuccess() {
      toast("The key is revoked.");
      onClose();
    },
  });
  return (
    <ConfirmDialog
      title={`Revoke ${storeKey.name}?`}
      description="Whatever uses this key stops working at once. This cannot be undone."
      submitLabel="Revoke key"
      action={revoke}
      onSubmit={() => revoke.mutate({ domain, id: storeKey.id })}
      onClose={onClose}
    />
  );
}
