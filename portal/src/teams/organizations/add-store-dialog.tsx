import { lazy, type ReactNode, useState } from "react";
import { PageBoundary } from "../../app/page-boundary.tsx";
import { useApiMutation } from "../../backend/queries.ts";
import { fullName, type StoreSummary, useStores } from "../../stores/store.ts";
import { FormDialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { toast } from "../../ui/toast.tsx";
import type { Organization } from "./organization.ts";

// It would be a fifth of the page's first load.
const StorePicker = lazy(() => import("../../stores/store-picker.tsx"));

export function AddStoreDialog({ organization, onClose }: { organization: Organization; onClose(): void }): ReactNode {
  const stores = useStores();
  const [store, pick] = useState<StoreSummary>();
  const [isUnpicked, setUnpicked] = useState(false);
  const add = useApiMutation("organization_store_add", {
    onSuccess() {
      toast("The store is in the organization.");
      onClose();
    },
  });

  function submit(): void {
    setUnpicked(!store);
    if (store) add.mutate({ organization: organization.slug, domain: store.shopify_domain });
  }

  return (
    <FormDialog
      title="Add a store"
      description={`Every member of ${organization.name} will have access to ${store ? fullName(store) : "it"}. You stay its owner.`}
      submitLabel="Add"
      action={{ isPending: add.isPending, error: isUnpicked && !store ? new Error("Pick a store first.") : add.error }}
      onSubmit={submit}
      onClose={onClose}
    >
      <QueryView query={stores}>
        {({ connections }) => {
          const owned = connections.filter(({ role }) => role === "owner");
          const free = owned.filter((each) => each.organization === null);
          if (owned.length === 0) return <Notice>Only a store's owner can add it, and you own none yet.</Notice>;
          if (free.length === 0)
            return <Notice>Every store that you own is in an organization already. A store can be in only one.</Notice>;
          return (
            <PageBoundary>
              <StorePicker label="A store that you own" stores={free} value={store} onChange={pick} />
            </PageBoundary>
          );
        }}
      </QueryView>
    </FormDialog>
  );
}
