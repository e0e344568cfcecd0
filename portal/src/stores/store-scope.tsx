import { Store } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { Redirect, useLocation, useSearchParams } from "wouter";
import { ROOT } from "../app/paths.ts";
import { KustomizerError } from "../backend/api.ts";
import { isEmbedded } from "../backend/host.ts";
import { queryClient, useApiQuery } from "../backend/queries.ts";
import { Button, ButtonLink } from "../ui/button.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { useCurrentStore } from "./current-store.ts";
import { RemovedNotice } from "./removed-notice.tsx";
import { type StoreSummary, useStores } from "./store.ts";

const TO_STORES = <ButtonLink href={`${ROOT}/stores`}>Go to Stores</ButtonLink>;

interface StoreScopeProps {
  children(store: StoreSummary): ReactNode;
}

/** For a page about one store. It puts the store into an address that has none, so that a reload keeps it. */
export function StoreScope({ children }: StoreScopeProps): ReactNode {
  const { named, store } = useCurrentStore();
  const stores = useStores();
  const [shown, setShown] = useState(store);
  if (store && store !== shown) setShown(store);
  const checkAgain = (
    <Button pending={stores.isFetching} onClick={() => queryClient.invalidateQueries()}>
      Check again
    </Button>
  );
  return (
    <QueryView query={stores}>
      {() => {
        if (!store && !named) return <NoStores />;
        if (!store && shown && shown.shopify_domain === named)
          return <RemovedNotice name={shown.name} actions={checkAgain} />;
        if (!store) return <OtherName domain={named ?? ""} />;
        return named ? <Fragment key={named}>{children(store)}</Fragment> : <NameStore store={store.shopify_domain} />;
      }}
    </QueryView>
  );
}

function NameStore({ store }: { store: string }): ReactNode {
  const [search] = useSearchParams();
  const [path] = useLocation();
  return <Redirect to={`${path}?${new URLSearchParams({ ...Object.fromEntries(search), store })}`} replace />;
}

/** A link may carry any of a store's domains. Only the API knows which store that is, or that it fits several. */
function OtherName({ domain }: { domain: string }): ReactNode {
  const query = useApiQuery("store_get", { domain });
  const store = query.data?.store.shopify_domain;
  if (store && store !== domain) return <NameStore store={store} />;
  const notYours = (
    <Notice tone="warning" actions={!isEmbedded && TO_STORES}>
      This link is for a store that is not one of yours. Ask its owner for an invitation, or choose another store.
    </Notice>
  );
  if (query.error instanceof KustomizerError && query.error.reason === "STORE_NOT_FOUND") return notYours;
  return <QueryView query={query}>{() => notYours}</QueryView>;
}

function NoStores(): ReactNode {
  return (
    <div className="card">
      <EmptyState icon={Store} title="No stores yet" actions={TO_STORES}>
        Connect a Shopify store first, or ask its owner for an invitation.
      </EmptyState>
    </div>
  );
}
