import { Store } from "lucide-react";
import { Fragment, type ReactNode, useEffect } from "react";
import { Redirect, useLocation, useSearchParams } from "wouter";
import { KustomizerError } from "../backend/api.ts";
import { useApiQuery } from "../backend/queries.ts";
import { ButtonLink } from "../ui/button.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { type StoreSummary, useStores } from "./store.ts";
import { StorePicker } from "./store-picker.tsx";

interface StoreScopeProps {
  children(store: StoreSummary): ReactNode;
}

/** Carries the choice from one such page to the next. */
let lastShown: string | undefined;

/** For a page about one store at a time: a picker, kept in `?store=`, above what `children` makes of it. */
export function StoreScope({ children }: StoreScopeProps): ReactNode {
  return (
    <QueryView query={useStores()}>
      {({ connections }) => (connections.length > 0 ? <Chosen stores={connections}>{children}</Chosen> : <NoStores />)}
    </QueryView>
  );
}

function Chosen({ stores, children }: StoreScopeProps & { stores: StoreSummary[] }): ReactNode {
  const [search, setSearch] = useSearchParams();
  const named = search.get("store");
  const found = stores.find((each) => each.shopify_domain === (named ?? lastShown));
  const store = named ? found : (found ?? stores[0]);

  useEffect(() => {
    lastShown = store?.shopify_domain ?? lastShown;
  }, [store]);

  return (
    <>
      <div className="narrow">
        <StorePicker stores={stores} value={store} onChange={(picked) => setSearch({ store: picked.shopify_domain })} />
      </div>
      {store ? <Fragment key={store.shopify_domain}>{children(store)}</Fragment> : <OtherName domain={named ?? ""} />}
    </>
  );
}

/** A link may carry any of a store's domains. Only the API knows which store that is, or that it fits several. */
function OtherName({ domain }: { domain: string }): ReactNode {
  const [search] = useSearchParams();
  const [path] = useLocation();
  const query = useApiQuery("store_get", { domain });
  const store = query.data?.store.shopify_domain;
  if (store && store !== domain) {
    return <Redirect to={`${path}?${new URLSearchParams({ ...Object.fromEntries(search), store })}`} replace />;
  }
  const notYours = <Notice tone="warning">This link is for a store that is not one of yours. Pick another.</Notice>;
  if (query.error instanceof KustomizerError && query.error.reason === "STORE_NOT_FOUND") return notYours;
  return <QueryView query={query}>{() => notYours}</QueryView>;
}

function NoStores(): ReactNode {
  return (
    <div className="card">
      <EmptyState icon={Store} title="No stores yet" actions={<ButtonLink href="/app/stores">Go to Stores</ButtonLink>}>
        Connect a Shopify store first, or ask its owner for an invitation.
      </EmptyState>
    </div>
  );
}
