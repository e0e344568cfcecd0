import { type ReactNode, useState } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { ROLE_LABELS } from "../teams/team.ts";
import { Button } from "../ui/button.tsx";
import { Facts } from "../ui/facts.tsx";
import { billingLink } from "../ui/help-links.tsx";
import { RenameDialog } from "../ui/rename-dialog.tsx";
import { Section } from "../ui/section.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import type { StoreDetails } from "./store.ts";

const TIERS = { starter: "Starter", growth: "Growth", enterprise: "Enterprise" };

export function DetailsSection({ store }: { store: StoreDetails }): ReactNode {
  const [isRenaming, setRenaming] = useState(false);
  const { license } = store;
  const isOwner = store.role === "owner";
  return (
    <div className="columns wide">
      <Section title="Details" actions={isOwner && <Button onClick={() => setRenaming(true)}>Rename</Button>}>
        <Facts
          facts={{
            Shop: store.shopify_domain,
            Domain: store.domain !== store.shopify_domain && store.domain,
            Owner: store.owner_email ?? "Nobody",
            "Your role": ROLE_LABELS[store.role],
          }}
        />
        {isRenaming && <RenameStoreDialog store={store} onClose={() => setRenaming(false)} />}
      </Section>
      {license && (
        <Section
          title="Licence"
          description={isOwner ? "It covers every store that you own." : "A store uses its owner's."}
          actions={isOwner && billingLink("Manage licence")}
        >
          <Facts
            facts={{
              Plan: TIERS[license.tier],
              [license.active ? "Ends" : "Expired"]: license.expiresAt ? (
                <Timestamp value={license.expiresAt} dateOnly />
              ) : (
                "Never"
              ),
            }}
          />
        </Section>
      )}
    </div>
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
      description="Kustomizer will show this name in place of the shop's own. Nothing changes on Shopify."
      name={store.name}
      action={rename}
      onRename={(name) => rename.mutate({ domain: store.shopify_domain, name })}
      onClose={onClose}
    />
  );
}
