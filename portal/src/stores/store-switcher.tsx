import { ChevronsUpDown } from "lucide-react";
import { lazy, type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { PageBoundary } from "../app/page-boundary.tsx";
import { pagePath, storePath } from "../app/paths.ts";
import { Field } from "../ui/fields.tsx";
import { useCurrentStore } from "./current-store.ts";
import { useStores } from "./store.ts";

// It is a fifth of a first load, so a button that looks the same stands in until it is pressed.
const StorePicker = lazy(() => import("./store-picker.tsx"));

export function StoreSwitcher(): ReactNode {
  const [path, navigate] = useLocation();
  const stores = useStores().data?.connections;
  const { store } = useCurrentStore();
  const [isWanted, setWanted] = useState(false);
  if (!stores?.length) return null;

  const standIn = (
    <Field label="Store">
      {(control) => (
        <button
          {...control}
          type="button"
          className="picker"
          role="combobox"
          aria-expanded={false}
          aria-haspopup="dialog"
          onClick={() => setWanted(true)}
        >
          <span translate={store && "no"}>{store?.name ?? "Choose a store"}</span>
          <ChevronsUpDown />
        </button>
      )}
    </Field>
  );
  return (
    <div className="store-switcher">
      <PageBoundary fallback={standIn}>
        {isWanted ? (
          <StorePicker
            defaultOpen
            stores={stores}
            value={store}
            onChange={({ shopify_domain }) => navigate(samePageOf(shopify_domain, path))}
          />
        ) : (
          standIn
        )}
      </PageBoundary>
    </div>
  );
}

/** A page that is about no one store leads to the dashboard. */
function samePageOf(shop: string, path: string): string {
  const [, , page, domain, section] = path.split("/");
  if (page === "stores" && domain) return storePath(shop, section);
  return pagePath(page === "content" || page === "team" || page === "integrations" ? page : "dashboard", shop);
}
