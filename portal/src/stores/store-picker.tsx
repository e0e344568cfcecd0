import { Combobox } from "@base-ui/react/combobox";
import { Check, ChevronsUpDown } from "lucide-react";
import type { ReactNode } from "react";
import { counted } from "../ui/counted.ts";
import { Field } from "../ui/fields.tsx";
import { byName, type StoreSummary } from "./store.ts";
import { matchesSearch } from "./store-search.ts";

const MAX_LISTED = 50;

interface StorePickerProps {
  label?: string;
  defaultOpen?: boolean;
  stores: StoreSummary[];
  value: StoreSummary | undefined;
  onChange(store: StoreSummary): void;
}

export default function StorePicker({
  label = "Store",
  defaultOpen,
  stores,
  value,
  onChange,
}: StorePickerProps): ReactNode {
  return (
    <Combobox.Root<StoreSummary>
      defaultOpen={defaultOpen}
      items={stores.toSorted(byName)}
      value={value ?? null}
      onValueChange={(store) => store && onChange(store)}
      itemToStringLabel={(store) => store.name}
      isItemEqualToValue={(one, other) => one.shopify_domain === other.shopify_domain}
      filter={matchesSearch}
      limit={MAX_LISTED}
      autoHighlight
    >
      <Field label={label}>
        {(control) => (
          <Combobox.Trigger {...control} className="picker">
            <span translate={value && "no"}>{value?.name ?? "Choose a store"}</span>
            <ChevronsUpDown />
          </Combobox.Trigger>
        )}
      </Field>
      <Combobox.Portal>
        <Combobox.Positioner sideOffset={4} className="picker-positioner">
          <Combobox.Popup className="picker-popup" aria-label="Choose a store">
            <div className="field">
              <Combobox.Input
                aria-label="Search your stores"
                placeholder={`Search ${counted(stores.length, "store")}`}
              />
            </div>
            <Combobox.Empty>
              <p className="muted">No store matches.</p>
            </Combobox.Empty>
            <Combobox.List aria-label="Stores">
              {(store: StoreSummary) => (
                <Combobox.Item key={store.shopify_domain} value={store} className="picker-item">
                  <span translate="no">
                    {store.name} {store.name !== store.domain && <small>{store.domain}</small>}
                  </span>
                  <Combobox.ItemIndicator>
                    <Check />
                  </Combobox.ItemIndicator>
                </Combobox.Item>
              )}
            </Combobox.List>
          </Combobox.Popup>
        </Combobox.Positioner>
      </Combobox.Portal>
    </Combobox.Root>
  );
}
