import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { useApiMutation } from "../../backend/queries.ts";
import { Button } from "../../ui/button.tsx";
import { Facts } from "../../ui/facts.tsx";
import { RenameDialog } from "../../ui/rename-dialog.tsx";
import { Section } from "../../ui/section.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { toast } from "../../ui/toast.tsx";
import { AccessDialog } from "../access/access-dialog.tsx";
import { ROLE_LABELS } from "../team.ts";
import { ORGANIZATIONS_PATH, type Organization } from "./organization.ts";

interface DialogProps {
  organization: Organization;
  onClose(): void;
}

export function DetailsSection({ organization }: { organization: Organization }): ReactNode {
  const [dialog, open] = useState<"rename" | "delete">();
  return (
    <Section
      title="Details"
      actions={
        organization.role === "owner" && (
          <>
            <Button onClick={() => open("rename")}>Rename</Button>
            <Button onClick={() => open("delete")}>Delete</Button>
          </>
        )
      }
    >
      <Facts
        facts={{
          "Short name": organization.slug,
          "Your role": ROLE_LABELS[organization.role],
          Created: <Timestamp value={organization.created_at} dateOnly />,
        }}
      />
      {dialog === "rename" && <RenameOrganizationDialog organization={organization} onClose={() => open(undefined)} />}
      {dialog === "delete" && <DeleteDialog organization={organization} onClose={() => open(undefined)} />}
    </Section>
  );
}

function RenameOrganizationDialog({ organization, onClose }: DialogProps): ReactNode {
  const rename = useApiMutation("organization_rename", {
    onSuccess() {
      toast("The organization is renamed.");
      onClose();
    },
  });
  return (
    <RenameDialog
      title="Rename this organization"
      description="Its short name stays the same."
      name={organization.name}
      action={rename}
      onRename={(name) => rename.mutate({ organization: organization.slug, name })}
      onClose={onClose}
    />
  );
}

function DeleteDialog({ organization, onClose }: DialogProps): ReactNode {
  const [, navigate] = useLocation();
  return (
    <AccessDialog
      title={`Delete ${organization.name}?`}
      description="No store is deleted: each keeps its owner and its own team."
      submitLabel="Delete organization"
      change={{ operation: "organization_delete", organization: organization.slug }}
      onDone={() => {
        toast("The organization is deleted.");
        navigate(ORGANIZATIONS_PATH, { replace: true });
      }}
      onClose={onClose}
    />
  );
}
