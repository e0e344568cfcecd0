import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { useApiMutation } from "../../backend/queries.ts";
import { FormDialog } from "../../ui/dialog.tsx";
import { fieldError } from "../../ui/field-error.ts";
import { TextField } from "../../ui/fields.tsx";
import { organizationPath } from "./organization.ts";
import { suggestSlug } from "./suggest-slug.ts";

export function CreateDialog({ onClose }: { onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [name, setName] = useState("");
  const [typedSlug, setTypedSlug] = useState<string>();
  const slug = typedSlug ?? suggestSlug(name);
  const create = useApiMutation("organization_create", {
    onSuccess: ({ organization }) => navigate(organizationPath(organization.slug)),
  });
  return (
    <FormDialog
      title="New organization"
      description="You will be its owner."
      submitLabel="Create"
      action={create}
      onSubmit={() => create.mutate({ name, slug })}
      onClose={onClose}
    >
      <TextField label="Name" required error={fieldError(create.error, "name")} value={name} onChange={setName} />
      <TextField
        label="Short name"
        hint="Used in its web address: a to z, digits and hyphens. It cannot be changed later."
        autoCapitalize="none"
        spellCheck={false}
        required
        error={fieldError(create.error, "slug")}
        value={slug}
        onChange={setTypedSlug}
      />
    </FormDialog>
  );
}
