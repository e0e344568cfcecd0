import { useQuery } from "@tanstack/react-query";
import { Store } from "lucide-react";
import type { ReactNode } from "react";
import { useSearchParams } from "wouter";
import { storePath } from "../app/paths.ts";
import { HoldNotice } from "../stores/hold-notice.tsx";
import { type StoreSummary, useStores } from "../stores/store.ts";
import { isWorking } from "../stores/store-state.ts";
import { ButtonLink } from "../ui/button.tsx";
import { counted } from "../ui/counted.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Loading } from "../ui/loading.tsx";
import { Notice } from "../ui/notice.tsx";
import { OutsideLink } from "../ui/outside-link.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { readClaim } from "./claim.ts";
import { ClaimPrompt } from "./claim-prompt.tsx";
import { InstallErrorNotice } from "./install-error-notice.tsx";
import { InstallLink } from "./install-link.tsx";
import { installOutcomeIn } from "./install-outcome.ts";
import { useLinkByAddress } from "./link-by-address.ts";
import { appInAdminUrl } from "./shop-links.ts";
import { type Sync, SyncButton } from "./sync-button.tsx";
import { SyncResults } from "./sync-results.tsx";

interface OnboardingProps {
  sync: Sync;
  /** For a page that does not itself say why a store is on hold. */
  listsHolds?: boolean;
  children(stores: StoreSummary[]): ReactNode;
}

/** Shows how an install or a sync went, then the way to a first store, or else `children` for the user's stores. */
export function Onboarding({ sync, listsHolds, children }: OnboardingProps): ReactNode {
  const outcome = installOutcomeIn(useSearchParams()[0]);
  const stores = useStores();
  const claim = useQuery({ queryKey: ["claim"], queryFn: readClaim });
  const connections = stores.data?.connections;
  const isShopMissing = outcome?.connected && !connections?.some((store) => store.shopify_domain === outcome.shop);
  const link = useLinkByAddress(
    claim.data === null && connections !== undefined && (isShopMissing || connections.length === 0),
  );

  return (
    <>
      {outcome?.connected === false && <InstallErrorNotice outcome={outcome} />}
      {link.data?.map(({ shopify_domain: shop }) => (
        <Notice key={shop} tone="success" title={`${shop} is linked to your account`}>
          Shopify has your email address as its owner's, so its store is yours.
        </Notice>
      ))}
      {outcome?.connected && connections && claim.data === null && !link.isLoading && (
        <InstalledNotice shop={outcome.shop} stores={connections} />
      )}
      {outcome?.connected && <ErrorNotice error={claim.error} onRetry={claim.refetch} retrying={claim.isFetching} />}
      {claim.data && <ClaimPrompt claim={claim.data} />}
      {listsHolds && connections && !claim.isPending && (
        <HeldStores
          stores={connections.filter((store) => store.held && store.shopify_domain !== claim.data?.shopify_domain)}
        />
      )}
      <SyncResults sync={sync} />
      <QueryView query={stores}>
        {({ connections }) => {
          if (connections.length > 0) return children(connections);
          return claim.isPending || link.isLoading ? <Loading /> : !claim.data && <FirstStore sync={sync} />;
        }}
      </QueryView>
    </>
  );
}

/** Until there is a store, the same actions are in the empty state. */
export function OnboardingActions({ sync, variant }: { sync: Sync; variant?: "secondary" }): ReactNode {
  if (!useStores().data?.connections.length) return null;
  return (
    <>
      <SyncButton sync={sync} />
      <InstallLink variant={variant} />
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
        actions={
          <>
            <OutsideLink variant="secondary" href={shop && appInAdminUrl(shop)}>
              Open in Shopify admin
            </OutsideLink>
            <InstallLink shop={shop} label="Install again" variant="secondary" />
          </>
        }
      >
        If it has an owner, ask them to invite you. Otherwise its account owner can open Kustomizer in the Shopify
        admin, or you can install again in this browser to link it.
      </Notice>
    );
  }
  // The store may be held. Or the address is from the browser's history, and the store was disconnected since.
  if (!isWorking(store)) return null;
  return (
    <Notice
      tone="success"
      title={`${store.name} is connected to Shopify`}
      actions={
        <>
          <OutsideLink variant="primary" href={appInAdminUrl(store.shopify_domain)}>
            Open in Shopify admin
          </OutsideLink>
          <ButtonLink href={storePath(store.shopify_domain)}>View the store</ButtonLink>
        </>
      }
    >
      You can now edit its content: in your Shopify admin, here, or in the Kustomizer editor.
    </Notice>
  );
}
