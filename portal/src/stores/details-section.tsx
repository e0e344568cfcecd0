import { type ReactNode, useState } from "react";
import { fieldError } from "../backend/field-error.ts";
import { useApiMutation } from "../backend/queries.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { FormDialog } from "../ui/dialog.tsx";
import { Facts } from "../ui/facts.tsx";
import { TextField } from "../ui/fields.tsx";
import { Section } from "../ui/section.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import { ROLE_LABELS, type StoreDetails } from "./store.ts";

const TIERS = { starter: "Starter", growth: "Growth", enterprise: "Enterprise" };

export function DetailsSection({ store }: { store: StoreDetails }): ReactNode {
  const [isRenaming, setRenaming] = useState(false);
  const { license } = store;
  const aliases = store.domains.filter((domain) => domain !== store.domain);
  return (
    <Section
      title="Details"
      actions={store.role === "owner" && <Button onClick={() => setRenaming(true)}>Rename</Button>}
    >
      <Facts
        facts={{
          Domain: store.domain,
          "Other domains": aliases.length > 0 && (
            <ul>
              {aliases.map((domain) => (
                <li key={domain}>{domain}</li>
              ))}
            </ul>
          ),
          Owner: store.owner_email ?? "Nobody yet",
          "Your role": ROLE_LABELS[store.role],
          Licence: license ? (
            <span className="actions">
              {TIERS[license.tier]}
              {license.active ? <Badge tone="success">Active</Badge> : <Badge tone="danger">Not active</Badge>}
            </span>
          ) : (
            "None"
          ),
          "Licence ends": license?.expiresAt && <Timestamp value={license.expiresAt} dateOnly />,
        }}
      />
      {isRenaming && <RenameDialog store={store} onClose={() => setRenaming(false)} />}
    </Section>
  );
}

function RenameDialog({ store, onClose }: { store: StoreDetails; onClose(): void }): ReactNode {
  const [name, setName] = useState(store.name);
  const rename = useApiMutation("store_rename", {
    onSuccess() {
      toast("The store is renamed.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Rename this store"
      description="The name is shown in the portal only. Nothing changes on Shopify."
      submitLabel="Save"
      action={rename}
      onSubmit={() => rename.mutate({ domain: store.domain, name })}
      onClose={onClose}
    >
      <TextField label="Name" required error={fieldError(rename.error, "name")} value={name} onChange={setName} />
    </FormDialog>
  );
}
