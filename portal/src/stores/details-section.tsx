import { type ReactNode, useState } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { ROLE_LABELS } from "../teams/team.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { Facts } from "../ui/facts.tsx";
import { RenameDialog } from "../ui/rename-dialog.tsx";
import { Section } from "../ui/section.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import type { StoreDetails } from "./store.ts";

const TIERS = { starter: "Starter", growth: "Growth", enterprise: "Enterprise" };

export function DetailsSection({ store }: { store: StoreDetails }): ReactNode {
  const [isRenaming, setRenaming] = useState(false);
  const { license } = store;
  return (
    <Section
      title="Details"
      actions={store.role === "owner" && <Button onClick={() => setRenaming(true)}>Rename</Button>}
    >
      <Facts
        facts={{
          Domain: store.domain,
          Owner: store.owner_email ?? "Nobody",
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
      {isRenaming && <RenameStoreDialog store={store} onClose={() => setRenaming(false)} />}
    </Section>
  );
}

function RenameStoreDialog({ store, onClose }: { store: StoreDetails; onClose(): void }): ReactNode {
  const rename = useApiMutation("store_rename", {
    onSuccess() {
      toast("The store is renamed.");
      onClose();
    },
  });
  return (
    <RenameDialog
      title="Rename this store"
      description="The name is shown in the portal only. Nothing changes on Shopify."
      name={store.name}
      action={rename}
      onRename={(name) => rename.mutate({ domain: store.shopify_domain, name })}
      onClose={onClose}
    />
  );
}
