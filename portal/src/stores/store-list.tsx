import { SearchX } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { useSearchParams } from "wouter";
import { EmptyState } from "../ui/empty-state.tsx";
import { SelectField, TextField } from "../ui/fields.tsx";
import { Pagination } from "../ui/pagination.tsx";
import { byName, type StoreSummary } from "./store.ts";
import { matchesSearch } from "./store-search.ts";
import { needsAttention } from "./store-state.ts";
import { StoreTable } from "./store-table.tsx";

const PAGE_SIZE = 25;
/** Browsers limit how often the address may change. */
const ADDRESS_DELAY_MS = 300;

const STATUSES = [
  { value: "", label: "Any status", includes: (): boolean => true },
  { value: "connected", label: "No problems", includes: (store: StoreSummary): boolean => !needsAttention(store) },
  { value: "attention", label: "Needs attention", includes: needsAttention },
] as const;

/** The search, status and page are kept in the address, so that going back returns to them. */
export function StoreList({ stores }: { stores: StoreSummary[] }): ReactNode {
  const [address, setAddress] = useSearchParams();
  const [search, setSearch] = useState(address.get("search") ?? "");
  const status = STATUSES.find(({ value }) => value === address.get("status")) ?? STATUSES[0];
  const found = stores.filter((store) => status.includes(store) && matchesSearch(store, search)).sort(byName);
  const isSearchKept = search === (address.get("search") ?? "");
  const askedPage = isSearchKept ? Number.parseInt(address.get("page") ?? "", 10) || 1 : 1;
  const page = Math.max(1, Math.min(askedPage, Math.ceil(found.length / PAGE_SIZE)));

  function keep(changes: { status?: string; page?: string }): void {
    const entries = Object.entries({ search, status: status.value, ...changes });
    setAddress(new URLSearchParams(entries.filter(([, value]) => value)), { replace: true });
  }

  useEffect(() => {
    if (isSearchKept) return;
    const timer = setTimeout(() => keep({}), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  });

  return (
    <div className="card stack">
      <div className="columns">
        <TextField label="Search" type="search" placeholder="Name or domain" value={search} onChange={setSearch} />
        <SelectField
          label="Status"
          options={STATUSES}
          value={status.value}
          onChange={(value) => keep({ status: value })}
        />
      </div>
      {found.length > 0 ? (
        <StoreTable stores={found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)} />
      ) : (
        <EmptyState icon={SearchX} title="No store matches">
          Try a shorter search, or another status.
        </EmptyState>
      )}
      <Pagination page={page} pageSize={PAGE_SIZE} total={found.length} onChange={(to) => keep({ page: String(to) })} />
    </div>
  );
}
