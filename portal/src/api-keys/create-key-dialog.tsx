import { type ReactNode, useState } from "react";
import { mayHaveHappened } from "../backend/api.ts";
import { useApiMutation } from "../backend/queries.ts";
import { fullName, type StoreDetails } from "../stores/store.ts";
import { Button } from "../ui/button.tsx";
import { CopySecret } from "../ui/copy-secret.tsx";
import { Dialog, FormDialog } from "../ui/dialog.tsx";
import { fieldError } from "../ui/field-error.ts";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { ACCESS_LABELS, type StoreKey } from "./store-key.ts";

const ACCESS_OPTIONS = (["read_only", "read_write"] as const).map((value) => ({ value, label: ACCESS_LABELS[value] }));

export function CreateKeyDialog({ store, onClose }: { store: StoreDetails; onClose(): void }): ReactNode {
  const [name, setName] = useState("");
  const [access, setAccess] = useState<StoreKey["access"]>("read_only");
  const [created, setCreated] = useState<string>();
  const create = useApiMutation("store_api_key_create", { onSuccess: (answer) => setCreated(answer.api_key) });

  if (created) {
    return (
      <Dialog title="Copy your new key" description="It is shown only once. Keep it like a password." onClose={onClose}>
        <CopySecret label="API key" value={created} hint="Programs send it in the x-api-key header." />
        <div className="actions end">
          <Button variant="primary" onClick={() => onClose()}>
            Done
          </Button>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title="Create an API key"
      description={`Whoever has it gets into ${fullName(store)}.`}
      submitLabel="Create"
      action={create}
      onSubmit={() => create.mutate({ domain: store.shopify_domain, name, access })}
      onClose={onClose}
    >
      {mayHaveHappened(create.error) && (
        <Notice tone="warning">
          It may have been made. Change nothing, and press Create again to see it. If you cancel, revoke it in the list.
        </Notice>
      )}
      <TextField
        label="Name"
        required
        hint="What will use it, such as your build server."
        error={fieldError(create.error, "name")}
        value={name}
        onChange={setName}
      />
      <SelectField<StoreKey["access"]>
        label="Access"
        hint="A key that may write can also spend credits."
        options={ACCESS_OPTIONS}
        value={access}
        onChange={setAccess}
      />
    </FormDialog>
  );
}
