import { useQuery } from "@tanstack/react-query";
import { Store } from "lucide-react";
import type { ReactNode } from "react";
import { useSearchParams } from "wouter";
import { HoldNotice } from "../stores/hold-notice.tsx";
import { isWorking, type StoreSummary, storePath, useStores } from "../stores/store.ts";
import { ButtonLink } from "../ui/button.tsx";
import { counted } from "../ui/counted.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Loading } from "../ui/loading.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { readClaim } from "./claim.ts";
import { ClaimPrompt } from "./claim-prompt.tsx";
import { InstallErrorNotice } from "./install-error-notice.tsx";
import { InstallLink } from "./install-link.tsx";
import { installOutcomeIn } from "./install-outcome.ts";
import { type Sync, SyncButton } from "./sync-button.tsx";
import { SyncResults } from "./sync-results.tsx";

interface OnboardingProps {
  sync: Sync;
  children(stores: StoreSummary[]): ReactNode;
}

/** Shows how an install or a sync went, then the way to a first store, or else `children` for the user's stores. */
export function Onboarding({ sync, children }: OnboardingProps): ReactNode {
  const outcome = installOutcomeIn(useSearchParams()[0]);
  const stores = useStores();
  const claim = useQuery({ queryKey: ["claim"], queryFn: readClaim });
  const connections = stores.data?.connections;

  return (
    <>
      {outcome?.connected === false && <InstallErrorNotice outcome={outcome} />}
      {outcome?.connected && connections && claim.data === null && (
        <InstalledNotice shop={outcome.shop} stores={connections} />
      )}
      {outcome?.connected && <ErrorNotice error={claim.error} onRetry={claim.refetch} retrying={claim.isFetching} />}
      {claim.data && <ClaimPrompt claim={claim.data} />}
      {connections && !claim.isPending && (
        <HeldStores
          stores={connections.filter((store) => store.held && store.shopify_domain !== claim.data?.shopify_domain)}
        />
      )}
      <SyncResults sync={sync} />
      <QueryView query={stores}>
        {({ connections }) => {
          if (connections.length > 0) return children(connections);
          return claim.isPending ? <Loading /> : !claim.data && <FirstStore sync={sync} />;
        }}
      </QueryView>
    </>
  );
}

/** For the page's header. Until there is a store, the same actions are in the empty state. */
export function OnboardingActions({ sync }: { sync: Sync }): ReactNode {
  if (!useStores().data?.connections.length) return null;
  return (
    <>
      <SyncButton sync={sync} />
      <InstallLink />
    </>
  );
}

function FirstStore({ sync }: { sync: Sync }): ReactNode {
  const actions = (
    <>
      <InstallLink />
      <SyncButton sync={sync} />
    </>
  );
  return (
    <div className="card">
      <EmptyState icon={Store} title="Connect your first store" actions={actions}>
        Stores are created by installing Kustomizer on Shopify. If you have installed it already, refresh to find the
        stores that are linked to your email address.
      </EmptyState>
    </div>
  );
}

function HeldStores({ stores }: { stores: StoreSummary[] }): ReactNode {
  const [first, second] = stores;
  if (!first) return null;
  return <HoldNotice title={second ? `${counted(stores.length, "store")} are on hold` : `${first.name} is on hold`} />;
}

function InstalledNotice({ shop, stores }: { shop: string | undefined; stores: StoreSummary[] }): ReactNode {
  const store = stores.find((each) => each.shopify_domain === shop);
  if (!store) {
    return (
      <Notice
        title={`${shop ?? "The shop"} is not linked to this account`}
        actions={<InstallLink shop={shop} label="Install again" variant="secondary" />}
      >
        If it has an owner, ask them to invite you. Otherwise refresh your linked stores, or install again in this
        browser to link it.
      </Notice>
    );
  }
  // The store may be held. Or the address is from the browser's history, and the store was disconnected since.
  if (!isWorking(store)) return null;
  return (
    <Notice
      tone="success"
      title={`${store.name} is connected to Shopify`}
      actions={<ButtonLink href={storePath(store.shopify_domain)}>View the store</ButtonLink>}
    >
      You can now edit its content, here or in the Kustomizer editor.
    </Notice>
  );
}
