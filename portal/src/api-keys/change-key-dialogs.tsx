import type { ReactNode } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { RenameDialog } from "../ui/rename-dialog.tsx";
import { toast } from "../ui/toast.tsx";
import type { StoreKey } from "./store-key.ts";

interface KeyDialogProps {
  domain: string;
  storeKey: StoreKey;
  onClose(): void;
}

export function RenameKeyDialog({ domain, storeKey, onClose }: KeyDialogProps): ReactNode {
  const rename = useApiMutation("store_api_key_rename", {
    onSuccess() {
      toast("The key is renamed.");
      onClose();
    },
  });
  return (
    <RenameDialog
      title="Rename this key"
      description="The key itself stays the same."
      name={storeKey.name}
      action={rename}
      onRename={(name) => rename.mutate({ domain, id: storeKey.id, name })}
      onClose={onClose}
    />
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
