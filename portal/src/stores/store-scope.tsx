import { Store } from "lucide-react";
import { Fragment, type ReactNode, useEffect } from "react";
import { useSearchParams } from "wouter";
import { ButtonLink } from "../ui/button.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { type StoreSummary, useStores } from "./store.ts";
import { StorePicker } from "./store-picker.tsx";

/** Carries the choice from one such page to the next. */
let lastNamed: string | null = null;

/** For a page about one store at a time: a picker, kept in `?store=<domain>`, above what `children` makes of it. */
export function StoreScope({ children }: { children(store: StoreSummary): ReactNode }): ReactNode {
  const [search, setSearch] = useSearchParams();
  const named = search.get("store");

  useEffect(() => {
    lastNamed = named ?? lastNamed;
  }, [named]);

  return (
    <QueryView query={useStores()}>
      {({ connections: stores }) => {
        if (stores.length === 0) return <NoStores />;
        const wanted = named ?? lastNamed;
        const found = stores.find((each) => each.domain === wanted || each.shopify_domain === wanted);
        const store = named ? found : (found ?? stores[0]);
        return (
          <>
            <div className="narrow">
              <StorePicker stores={stores} value={store} onChange={({ domain }) => setSearch({ store: domain })} />
            </div>
            {store ? (
              <Fragment key={store.domain}>{children(store)}</Fragment>
            ) : (
              <Notice tone="warning">This link is for a store that is not one of yours. Pick another.</Notice>
            )}
          </>
        );
      }}
    </QueryView>
  );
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
