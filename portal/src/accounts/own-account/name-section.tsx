import { type ReactNode, useState } from "react";
import { useApiMutation } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { RenameDialog } from "../../ui/rename-dialog.tsx";
import { Section } from "../../ui/section.tsx";
import { toast } from "../../ui/toast.tsx";

const WHO_SEES_IT = "Your teams see it beside your email address.";

export function NameSection({ name }: { name: string | null }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Section
      title="Name"
      description={
        name ? (
          <>
            Your teams see you as <strong translate="no">{name}</strong>.
          </>
        ) : (
          WHO_SEES_IT
        )
      }
      actions={<Button onClick={() => setOpen(true)}>{name ? "Change name" : "Add your name"}</Button>}
    >
      {isOpen && <NameDialog name={name ?? ""} onClose={() => setOpen(false)} />}
    </Section>
  );
}

function NameDialog({ name, onClose }: { name: string; onClose(): void }): ReactNode {
  const rename = useApiMutation("account_rename", {
    onSuccess() {
      toast("Your name is saved.");
      onClose();
    },
  });
  return (
    <RenameDialog
      title="Your name"
      description={WHO_SEES_IT}
      name={name}
      action={rename}
      onRename={(typed) => rename.mutate({ name: typed })}
      onClose={onClose}
    />
  );
}
